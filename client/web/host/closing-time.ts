import { serverNow } from "../common/clock.js";

/** A moment as a `datetime-local` field holds it: the reader's own clock, to the minute. */
export function onOwnClock(moment: string | number): string {
  const date = new Date(moment);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16);
}

/** Reads what such a field holds. */
export function readClosingTime(text: string): { closesAt?: string; fault?: string } {
  const time = /^\d{4}-/.test(text) ? new Date(text).getTime() : Number.NaN;
  if (Number.isNaN(time)) return { fault: "Give the day and the time at which bidding closes." };
  if (onOwnClock(time) !== text.slice(0, 16))
    return { fault: "The clocks go forward that night and skip this time. Choose another." };
  if (time <= serverNow()) return { fault: "This time has passed. Choose a later one." };
  return { closesAt: new Date(time).toISOString() };
}
