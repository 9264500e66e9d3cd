import { availableParallelism } from "node:os";
import { LotwiseError } from "../../shared/basics/errors.js";
import type { SolverName } from "../../shared/protocol/settings.js";
import type { MipProblem, MipProgress, MipSolution, Program } from "../mechanism/ports/program.js";
import type { LpProblem, LpSession, PackingColumn, Shape, Solver } from "../mechanism/ports/solver.js";
import { Thread } from "../threads.js";
import { networkFirst } from "./network/session.js";
import { type PackedSolution, unpacker } from "./packed.js";

export type SolverCalls = {
  solveLp: {
    input: { session: number; shape: Shape; added: PackingColumn[]; problems: LpProblem[] };
    output: PackedSolution[];
  };
  closeLp: { input: number; output: unknown };
  /** With no `program`, it is the last one that this thread was sent. */
  solveMip: { input: Omit<MipProblem, "program"> & { program?: Program }; output: MipSolution; news: MipProgress };
};

type SolverThread = Thread<SolverCalls>;

/** An LP with more rows than this can hold a thread for seconds, so it gets its own. */
const SMALL_LP_ROWS = 200;
const HUGE_LP_ROWS = 2000;
/** A network this small takes tens of milliseconds at most, which is less than it costs to start a thread. */
const WORK_IN_PLACE = 200_000;
/** MIPs at once, per auction and in all. The latter is higher, so that one long search never holds every thread. */
const MIPS_PER_AUCTION = Math.min(availableParallelism(), 4);
const MIPS_IN_ALL = 3 * MIPS_PER_AUCTION;

/** Lets a limited number of jobs run at once, in order of arrival. */
class Turnstile {
  private readonly queue: (() => void)[] = [];

  constructor(private free: number) {}

  async pass<T>(job: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      return await job();
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.free++;
    }
  }
}

/** Worker threads for the solvers, which block. Small LPs share one thread; all else borrows a thread of its own. */
export class SolverPool {
  private readonly threads = new Set<SolverThread>();
  private readonly shared = new Map<SolverName, SolverThread>();
  private readonly idle: Record<SolverName, SolverThread[]> = { highs: [], glpk: [] };
  private readonly mips = new Turnstile(MIPS_IN_ALL);
  private readonly programs = new WeakMap<SolverThread, WeakRef<Program>>();
  private nextSession = 0;

  /** A solver for one auction. Once `signal` aborts, its work stops. */
  solverFor(name: SolverName, signal: AbortSignal): Solver {
    const own = new Turnstile(MIPS_PER_AUCTION);
    return {
      openLp: (shape) =>
        name === "glpk" ? this.openLp(name, shape) : networkFirst(shape, () => this.openLp(name, shape), WORK_IN_PLACE),
      solveMip: (problem, onProgress) =>
        own.pass(() =>
          this.mips.pass(async () => {
            signal.throwIfAborted();
            const thread = this.borrow(name);
            const stop = (): void => thread.stop();
            signal.addEventListener("abort", stop);
            try {
              const known = this.programs.get(thread)?.deref() === problem.program;
              this.programs.set(thread, new WeakRef(problem.program));
              return await thread.call("solveMip", known ? { ...problem, program: undefined } : problem, onProgress);
            } finally {
              signal.removeEventListener("abort", stop);
              this.giveBack(name, thread);
            }
          }),
        ),
    };
  }

  /** Ends every thread. Work in progress fails, and later work starts new ones. */
  stopThreads(): void {
    for (const thread of this.threads) thread.stop();
    this.threads.clear();
  }

  private openLp(name: SolverName, shape: Shape): LpSession {
    const session = this.nextSession++;
    const unpacked = unpacker();
    const rows = shape.seats + shape.supply.length;
    const small = rows <= SMALL_LP_ROWS;
    const thread = small ? this.sharedThread(name) : this.borrow(name);
    return {
      solve: async (added, problems) =>
        (await thread.call("solveLp", { session, shape, added, problems })).map(unpacked),
      close: () => {
        thread.call("closeLp", session).catch(() => undefined);
        // A thread keeps the memory that a huge LP took.
        if (rows > HUGE_LP_ROWS) thread.stop();
        else if (!small) this.giveBack(name, thread);
      },
    };
  }

  private sharedThread(name: SolverName): SolverThread {
    const known = this.shared.get(name);
    const thread = known && !known.failure ? known : this.borrow(name);
    this.shared.set(name, thread);
    return thread;
  }

  private borrow(name: SolverName): SolverThread {
    for (const thread of this.threads) if (thread.failure) this.threads.delete(thread);
    this.idle[name] = this.idle[name].filter(({ failure }) => !failure);
    const crash = (cause: string): LotwiseError => new LotwiseError("solver-failed", `the solver crashed: ${cause}`);
    const thread = this.idle[name].pop() ?? new Thread<SolverCalls>("dist/server/solver/worker.js", name, crash);
    this.threads.add(thread);
    return thread;
  }

  private giveBack(name: SolverName, thread: SolverThread): void {
    if (this.idle[name].length < MIPS_PER_AUCTION) this.idle[name].push(thread);
    else thread.stop();
  }
}
