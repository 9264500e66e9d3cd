import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { timeLeft } from "../../../../client/web/common/time-left.js";
import { onOwnClock, readClosingTime } from "../../../../client/web/host/closing-time.js";

beforeEach(() => {
  vi.stubEnv("TZ", "America/New_York");
  vi.setSystemTime("2031-01-01T00:00:00Z");
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

test.each([
  ["2031-03-09T01:59", "2031-03-09T06:59:00.000Z"],
  ["2031-03-09T03:00", "2031-03-09T07:00:00.000Z"],
  ["2030-12-31T19:01", "2031-01-01T00:01:00.000Z"],
])("%s on the host's clock is %s, and back", (typed, closesAt) => {
  expect(readClosingTime(typed)).toEqual({ closesAt });
  expect(onOwnClock(closesAt)).toBe(typed);
});

test.each([
  ["", /Give the day/],
  ["20311-03-09T18:00", /Give the day/],
  ["2031-03-09T02:30", /clocks go forward/],
  ["2030-12-31T19:00", /has passed/],
])("%j is refused", (typed, fault) => expect(readClosingTime(typed)).toEqual({ fault: expect.stringMatching(fault) }));

test("the time left is never more than there is", () => {
  expect([-1, 0.9, 1, 119.9, 120, 2879, 4319].map((minutes) => timeLeft(60_000 * minutes))).toEqual([
    ...["Closing now", "Under a minute left", "1 minute left", "119 minutes left"],
    ...["2 hours left", "47 hours left", "2 days left"],
  ]);
});
