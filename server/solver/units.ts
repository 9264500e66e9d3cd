/** The unit in which `largest` comes to about `target`. A power of two, so that scaling loses no digit. */
export function unitFor(largest: number, target: number): number {
  return 2 ** Math.max(-1000, Math.ceil(Math.log2(largest / target)));
}

/** Kept within what both solvers accept as a time limit. */
export function secondsLeft(deadline = Infinity): number {
  return Math.min(Math.max((deadline - Date.now()) / 1000, 0.001), 2_000_000);
}
