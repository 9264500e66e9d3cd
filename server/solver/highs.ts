import type { Solver } from "../mechanism/ports/solver.js";
import { HighsSession } from "./highs-lp.js";
import { solveMip } from "./highs-mip.js";
import { highsRuntime } from "./highs-model.js";

export async function loadHighs(): Promise<Solver> {
  const highs = await highsRuntime();
  return {
    openLp: (shape) => new HighsSession(highs, shape),
    solveMip: async (problem, onProgress) => solveMip(highs, problem, onProgress),
  };
}
