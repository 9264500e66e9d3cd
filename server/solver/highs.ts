import type { Solver } from "../mechanism/ports/solver.js";
import { HighsSession } from "./highs-lp.js";
import { highsBackend } from "./highs-mip.js";
import { highsRuntime } from "./highs-model.js";
import { IntegerOptimiser } from "./integer/optimiser.js";

export async function loadHighs(): Promise<Solver> {
  const highs = await highsRuntime();
  const integer = new IntegerOptimiser(highsBackend(highs));
  return {
    openLp: (shape) => new HighsSession(highs, shape),
    solveMip: async (problem, onProgress) => integer.solve(problem, onProgress),
  };
}
