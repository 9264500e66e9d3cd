import { expect, onTestFinished, test, vi } from "vitest";
import { Channel } from "../../../client/bidder/channel.js";

test("a line on which pings twice fail to get through is given more time, until they do", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const sockets = [];
  const connector = (_, events, patient) => {
    sockets.push({ events, patient });
    return { send: vi.fn(), close: vi.fn() };
  };
  new Channel({ origin: "http://127.0.0.1", auction: "a", token: "t" }, connector, { connection: vi.fn() });
  const nextIsPatient = ({ opens = true, pinged = false, ms = 16_000 } = {}) => {
    const { events } = sockets.at(-1);
    if (opens) events.open();
    if (pinged) events.pinged();
    vi.advanceTimersByTime(ms);
    events.close("ended by the test");
    vi.runOnlyPendingTimers();
    return sockets.at(-1).patient;
  };
  const noStalls = [{ opens: false }, { opens: false }, { ms: 50 }, { ms: 50 }];
  expect(noStalls.map(nextIsPatient)).toEqual([false, false, false, false]);
  expect([{}, {}, { pinged: true }].map(nextIsPatient)).toEqual([false, true, false]);
});
