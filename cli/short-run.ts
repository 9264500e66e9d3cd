import { setFlagsFromString } from "node:v8";

/**
 * In a run of a second or two, V8 spends more processor time optimising code than that code then saves, and on a
 * small machine its threads crowd out the auction's. These flags make it wait for code that is really hot.
 */
export function tuneForShortRun(): void {
  // V8's flags change between versions, and these were measured on Node 20's.
  if (!process.versions.v8.startsWith("11.")) return;
  for (const flag of [
    "--wasm-tiering-budget=100000000",
    "--wasm-num-compilation-tasks=1",
    "--interrupt-budget=1000000",
    "--no-parallel-scavenge",
  ]) {
    setFlagsFromString(flag);
  }
}
