import { expect, onTestFinished, test, vi } from "vitest";
import { Gate } from "../../../server/transport/gate.js";
import { LIMITS } from "../../../shared/basics/limits.js";

test("an open line has a few requests of its own, when its address has none left", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const gate = new Gate();
  const request = { headers: {}, socket: { remoteAddress: "127.0.0.1" } };
  const admitted = (tries, line) => Array.from({ length: tries }).filter(() => !gate.refusal(request, line)).length;
  expect(admitted(LIMITS.requestBurst + 5)).toBe(LIMITS.requestBurst);
  expect([admitted(50, {}), admitted(50, {})]).toEqual([10, 10]);
  expect(gate.refusal({ ...request, headers: { origin: "http://elsewhere.test" } }, {}).code).toBe("forbidden");
});
