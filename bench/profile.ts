import { readdirSync, readFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { join } from "node:path";
import { groupBy, sum } from "../shared/bundles/bundles.js";
import { runCommand, scratch } from "./measure.js";

/** The main thread's heaviest functions in one `lotwise run`, by their own time. */
export async function profileOf(file: string, entries: number): Promise<[name: string, share: string][]> {
  const folder = join(scratch, "profile");
  await runCommand(file, [], ["--cpu-prof", "--cpu-prof-dir", folder]);
  const {
    nodes,
    samples = [],
    timeDeltas = [],
  }: Profiler.Profile = JSON.parse(readFileSync(join(folder, readdirSync(folder).sort()[0]), "utf8"));
  const names = new Map(
    nodes.map(({ id, callFrame: { functionName, url } }) => [
      id,
      `${functionName || "(anonymous)"} ${url.replace(/.*(node_modules|dist)\//, "")}`.trim(),
    ]),
  );
  return [...groupBy(samples.keys(), (sample) => names.get(samples[sample]) ?? "")]
    .map(([name, own]) => ({ name, share: sum(own.map((sample) => timeDeltas[sample])) / sum(timeDeltas) }))
    .sort((a, b) => b.share - a.share)
    .slice(0, entries)
    .map(({ name, share }) => [name, `${(100 * share).toFixed(1)}%`]);
}
