import type { LpSolution } from "../mechanism/ports/solver.js";

/** A solution between threads. Thousands of small lists take far longer to copy than one typed array. */
export type PackedSolution = Omit<LpSolution, "used"> & { used: Float64Array };

export function packed(solution: LpSolution): PackedSolution {
  const used = new Float64Array(2 * solution.used.length);
  solution.used.forEach(([id, value], at) => {
    used[2 * at] = id;
    used[2 * at + 1] = value;
  });
  return { ...solution, used };
}

/** For one LP. Its solutions share their entries for the variables that are 1. */
export function unpacker(): (solution: PackedSolution) => LpSolution {
  const ones = [] as [number, number][];
  return (solution) => {
    const used: LpSolution["used"] = [];
    for (let at = 0; at < solution.used.length; at += 2) {
      const id = solution.used[at];
      const value = solution.used[at + 1];
      while (ones.length <= id) ones.push([ones.length, 1]);
      used.push(value === 1 ? ones[id] : [id, value]);
    }
    return { ...solution, used };
  };
}
