import type { JSX } from "preact";
import { count } from "../../../shared/basics/text.js";
import { useTimeUntil } from "./clock.js";
import { Pill } from "./layout.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;

/** Rounded down, so that it never promises more time than there is. */
export function timeLeft(ms: number): string {
  if (ms <= 0) return "Closing now";
  if (ms < MINUTE_MS) return "Under a minute left";
  const [size, unit] =
    ms >= 2 * DAY_MS ? [DAY_MS, "day"] : ms >= 2 * HOUR_MS ? [HOUR_MS, "hour"] : [MINUTE_MS, "minute"];
  return `${count(Math.floor(ms / size), unit)} left`;
}

export function TimeLeft({ closesAt }: { closesAt: string }): JSX.Element | null {
  const left = useTimeUntil(closesAt);
  return left === undefined ? null : <Pill tone={left < HOUR_MS ? "warning" : "good"}>{timeLeft(left)}</Pill>;
}
