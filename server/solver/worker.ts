import { workerData } from "node:worker_threads";
import type { SolverName } from "../../shared/protocol/settings.js";
import type { Program } from "../mechanism/ports/program.js";
import type { LpSession } from "../mechanism/ports/solver.js";
import { serveCalls } from "../threads.js";
import { localSolver } from "./local.js";
import { packed } from "./packed.js";
import type { SolverCalls } from "./pool.js";

const solver = localSolver(workerData as SolverName);
// A failure to load is reported to each caller.
solver.catch(() => undefined);
const sessions = new Map<number, LpSession>();
let lastProgram: Program | undefined;

serveCalls<SolverCalls>({
  async solveLp({ session, shape, added, problems }) {
    const loaded = await solver;
    const open = sessions.get(session) ?? loaded.openLp(shape);
    sessions.set(session, open);
    return (await open.solve(added, problems)).map(packed);
  },
  async closeLp(session) {
    await solver;
    sessions.get(session)?.close();
    sessions.delete(session);
  },
  async solveMip({ program = lastProgram, ...problem }, notify) {
    if (!program) throw new Error("no program was sent");
    lastProgram = program;
    return (await solver).solveMip({ ...problem, program }, notify);
  },
});
