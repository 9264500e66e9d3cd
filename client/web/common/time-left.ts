import { count } from "../../../shared/basics/text.js";

const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;

/** Rounded down, so that it never promises more time than there is. */
export function timeLeft(ms: number): string {
  if (ms <= 0) return "Closing now";
  if (ms < MINUTE_MS) return "Under a minute left";
  const [size, unit] =
    ms >= 2 * DAY_MS ? [DAY_MS, "day"] : ms >= 2 * HOUR_MS ? [HOUR_MS, "hour"] : [MINUTE_MS, "minute"];
  return `${count(Math.floor(ms / size), unit)} left`;
}
