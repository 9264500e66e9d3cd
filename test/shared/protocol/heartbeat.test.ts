import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Heartbeat, SILENT_BEATS } from "../../../shared/protocol/heartbeat.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test.each([
  ["quick", 12_000, 16_000],
  ["patient", 80_000, 84_000],
])("a %s line is dead after %i to %i ms of silence, whenever that begins", (kind, least, most) => {
  for (const start of [0, 1, 1999, 3999, 4000]) {
    const dead = vi.fn();
    const heartbeat = new Heartbeat({ allowed: SILENT_BEATS[kind], dead });
    vi.advanceTimersByTime(start);
    heartbeat.heard();
    vi.advanceTimersByTime(least);
    expect(dead).not.toHaveBeenCalled();
    vi.advanceTimersByTime(most - least);
    expect(dead).toHaveBeenCalledOnce();
    expect(vi.getTimerCount()).toBe(0);
  }
});

test("beats that prove nothing are not counted", () => {
  const dead = vi.fn();
  let counts = false;
  new Heartbeat({ allowed: SILENT_BEATS.quick, counts: () => counts, dead });
  vi.advanceTimersByTime(600_000);
  counts = true;
  vi.advanceTimersByTime(12_000);
  expect(dead).not.toHaveBeenCalled();
  vi.advanceTimersByTime(4000);
  expect(dead).toHaveBeenCalledOnce();
});
