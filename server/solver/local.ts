import { LotwiseError } from "../../shared/basics/errors.js";
import type { SolverName } from "../../shared/protocol/settings.js";
import type { MipSolver } from "../mechanism/ports/program.js";
import type { Solver } from "../mechanism/ports/solver.js";
import { networkFirst } from "./network/session.js";

const loaded = new Map<SolverName, Promise<Solver>>();

async function load(name: SolverName): Promise<Solver> {
  if (name === "highs") return (await import("./highs.js")).loadHighs();
  try {
    return await (await import("./glpk.js")).loadGlpk();
  } catch {
    throw new LotwiseError(
      "solver-failed",
      'the GLPK solver is not installed. Run "npm install glpk.js", or use the default solver',
    );
  }
}

/** The library alone. */
export function generalSolver(name: SolverName): Promise<Solver> {
  const solver = loaded.get(name) ?? load(name);
  loaded.set(name, solver);
  return solver;
}

/** A solver that runs on the calling thread, and blocks it. GLPK is there to check the default, so it gets every problem. */
export async function localSolver(name: SolverName): Promise<Solver> {
  if (name === "glpk") return generalSolver(name);
  const general = (): Promise<Solver> => generalSolver(name);
  return {
    openLp: (shape) => networkFirst(shape, async () => (await general()).openLp(shape)),
    solveMip: async (problem, onProgress) => (await general()).solveMip(problem, onProgress),
  };
}

/** Loads the library only if there is a problem to solve. */
export function lazySolver(name: SolverName): MipSolver {
  return { solveMip: async (problem) => (await generalSolver(name)).solveMip(problem) };
}
