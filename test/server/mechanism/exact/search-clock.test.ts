import { expect, onTestFinished, test, vi } from "vitest";
import { generateMarket } from "../../../../server/index.js";
import { solveEconomies } from "../../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { basic, everyone } from "../../../support/strategies.js";

const MARKET = generateMarket({ type: "regions", bidders: 12, items: 16, seed: 2 });

/** Branch and price with four seconds, on a clock that moves only as `answerMs` and `solveMs` say. */
async function search({ answerMs = 0, solveMs = 0, held = false, ...surroundings }) {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  const slow = (position) => (query) => {
    vi.advanceTimersByTime(answerMs);
    return basic(position)(query);
  };
  const trial = await setUpTrial(MARKET, { mechanism: "exact", searchSeconds: 4, strategies: everyone(MARKET, slow) });
  let heldMs = 0;
  const openLp = (shape) => {
    const session = trial.solver.openLp(shape);
    const solve = (...call) => {
      vi.advanceTimersByTime(solveMs);
      heldMs += held ? solveMs : 0;
      return session.solve(...call);
    };
    return { solve, close: () => session.close() };
  };
  return solveEconomies({ ...trial, solver: { ...trial.solver, openLp }, heldMs: () => heldMs, ...surroundings });
}

test.each([
  ["waits for bidders", { answerMs: 60_000 }],
  ["pauses", { solveMs: 60_000, held: true }],
])("%s do not count", async (_, timing) =>
  expect((await search(timing)).economies[0].branches.length).toBeGreaterThan(2),
);

test("solving counts, and the next allowance is reported before the host is asked", async () => {
  const reports = [];
  await expect(search({ solveMs: 5000, onSearchTime: (time) => reports.push(time) })).rejects.toMatchObject({
    code: "time-limit",
  });
  expect(reports.at(-1)).toEqual({ usedMs: 0, allowedMs: 8000, best: expect.any(Array) });
});

test("time that an earlier run used stays used", () =>
  expect(search({ searchTime: { usedMs: 4000, allowedMs: 4000 } })).rejects.toMatchObject({ code: "time-limit" }));
