import { workerData } from "node:worker_threads";
import type { SolverName } from "../../shared/protocol/settings.js";
import type { LpSession } from "../mechanism/ports/solver.js";
import { serveCalls } from "../threads.js";
import { localSolver } from "./local.js";
import type { SolverCalls } from "./pool.js";

const solver = localSolver(workerData as SolverName);
// A failure to load is reported to each caller.
solver.catch(() => undefined);
const sessions = new Map<number, LpSession>();

serveCalls<SolverCalls>({
  async solveLp({ session, shape, added, problems }) {
    const loaded = await solver;
    const open = sessions.get(session) ?? loaded.openLp(shape);
    sessions.set(session, open);
    return open.solve(added, problems);
  },
  async closeLp(session) {
    await solver;
    sessions.get(session)?.close();
    sessions.delete(session);
  },
  solveMip: async (problem, notify) => (await solver).solveMip(problem, notify),
});
