import { money } from "../money/money.js";
import type { AuctionResult, Receipt } from "../protocol/result.js";
import type { Settings } from "../protocol/settings.js";

// What is said where the exact search may stop, or has stopped, before it has proved its result.

/** Rounded up, since it is an upper limit. */
export function gapPercent(gap: number): string {
  return `${Math.ceil(Number((1e4 * gap).toPrecision(12))) / 100}%`;
}

export function cautionOfEarlyStop({ gap, acceptBest }: Pick<Settings, "gap" | "acceptBest">): string | undefined {
  const when = [
    ...(gap ? [`once it is within ${gapPercent(gap)} of the best possible`] : []),
    ...(acceptBest ? ["when its time is up"] : []),
  ];
  if (when.length === 0) return undefined;
  return `The search for the winners may stop ${when.join(", or ")}. The result is then not sure to be the best, and no way of bidding is sure to be the best play. Nobody pays more than they bid.`;
}

function shortfall(gap: number): string {
  return gap > 0
    ? `The search stopped early: another way of giving out the lots may be worth more, and this one is at most ${gapPercent(gap)} below the best.`
    : "No other way of giving out the lots is worth more, but the search for the payments stopped early.";
}

export function explainEarlyStop({ gap = 0, bound = 0, currency }: AuctionResult): string {
  const most = gap > 0 ? ` None creates more than ${money(bound, currency)}.` : "";
  return `${shortfall(gap)}${most} The payments rest on what was found, so honest answers were not sure to be the best play.`;
}

export function explainOwnEarlyStop({ gap = 0, result: { paymentRange }, currency }: Receipt): string {
  const [least, most] = (paymentRange ?? []).map((amount) => money(amount, currency));
  const range = least === most ? least : `between ${least} and ${most}`;
  return paymentRange
    ? `${shortfall(gap)} A finished search that gave you these lots would charge ${range}.`
    : shortfall(gap);
}
