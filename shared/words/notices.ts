import { dateLocale } from "../basics/locale.js";
import { quote } from "../basics/text.js";
import { money } from "../money/money.js";
import type { News } from "../protocol/changes.js";

/** A moment in the reader's own time zone, which it names. */
export function localTime(moment: string, timeZone?: string): string {
  const day = { weekday: "long", day: "numeric", month: "long", year: "numeric" } as const;
  const time = { hour: "2-digit", minute: "2-digit", timeZoneName: "short" } as const;
  return new Date(moment).toLocaleString(dateLocale(), { ...day, ...time, timeZone });
}

export function shortTime(moment: string): string {
  return new Date(moment).toLocaleString(dateLocale(), { dateStyle: "medium", timeStyle: "short" });
}

export function explainNews(news: News, currency?: string, timeZone?: string): string {
  switch (news.kind) {
    case "added":
      return `${quote(news.lot)} was added.`;
    case "removed":
      return `${quote(news.lot)} was taken out. Your bids on it, and on any package that holds it, are dropped.`;
    case "renamed":
      return `${quote(news.lot)} is now called ${quote(news.to)}. Your bids on it stand.`;
    case "reserve":
      return `The reserve (lowest price) of ${quote(news.lot)} went from ${money(news.from, currency)} to ${money(news.to, currency)}. Your bids are unchanged.`;
    case "quantity": {
      const effect = news.to < news.from ? "Any bid of yours for more than that is dropped" : "Your bids are unchanged";
      return `The quantity of ${quote(news.lot)} went from ${news.from} to ${news.to}. ${effect}.`;
    }
    case "description":
      return `The description of ${quote(news.lot)} has changed. Your bids on it stand.`;
    case "sale-description":
      return "The description of the auction has changed. Your bids stand.";
    case "currency":
      return `Amounts are now in ${news.to ?? "no stated currency"}${news.from ? `, and no longer in ${news.from}` : ""}. Your bids keep their numbers and were not converted, so check them.`;
    case "closing":
      return `The closing time was ${news.from ? "moved" : "set"} to ${localTime(news.to, timeZone)}.${news.from ? ` It had been ${localTime(news.from, timeZone)}.` : ""}`;
    case "dealt":
      return "The host has dealt you new values. Those that you gave before no longer count.";
    case "not-kept":
      return "Your saved bids do not fit the rules of this run, so they were not kept. Enter them again.";
  }
}
