import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { packageFile } from "../server/package-root.js";
import type { Market } from "../shared/protocol/market.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { type AnyResult, isTender } from "../shared/protocol/tender-result.js";

export const scratch = mkdtempSync(join(tmpdir(), "lotwise-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const MACHINE = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, Node ${process.version}`;

export interface Timed<T> {
  value: T;
  seconds: number;
}

export function median<T extends { seconds: number }>(runs: readonly T[]): T {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

export async function timed<T>(work: () => T | Promise<T>): Promise<Timed<T>> {
  const began = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - began) / 1000 };
}

export function saved(market: Market): string {
  const file = join(scratch, `${market.name?.replace(/\W+/g, "-")}.json`);
  writeFileSync(file, JSON.stringify(market));
  return file;
}

export interface CommandRun {
  result: AuctionResult;
  seconds: number;
  peakMegabytes: number;
}

/** How long one side of a comparison may take. */
export const CAP_SECONDS = Number(process.env.BENCH_SECONDS ?? 60);

class Overtime extends Error {}

const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** The whole of `lotwise run`, as a user starts it. */
export async function runCommand(
  file: string,
  flags: string[] = [],
  nodeFlags: string[] = [],
  timeout?: number,
): Promise<CommandRun> {
  const command = [
    ...nodeFlags,
    "--import",
    REPORT_PEAK,
    packageFile("dist/bin/lotwise.js"),
    "run",
    file,
    "--seed",
    "1",
    "--json",
    ...flags,
  ];
  const { value, seconds } = await timed(() => {
    const child = spawn(process.execPath, command, { timeout, killSignal: "SIGKILL" });
    return Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  });
  const [output, errors, [status, signal]] = value;
  if (signal && timeout && seconds >= timeout / 1000) throw new Overtime();
  if (status !== 0) throw new Error(`lotwise run failed: ${errors}`);
  return { result: JSON.parse(output), seconds, peakMegabytes: (Number(/peak (\d+)/.exec(errors)?.[1]) * 1024) / 1e6 };
}

/** Undefined if it takes longer than `CAP_SECONDS`. */
export function attemptRun(file: string, flags: string[]): Promise<CommandRun | undefined> {
  return runCommand(file, flags, [], 1000 * CAP_SECONDS).catch((error: unknown) => {
    if (error instanceof Overtime) return undefined;
    throw error;
  });
}

export async function medianRun(file: string, runs: number): Promise<CommandRun> {
  const all: CommandRun[] = [];
  for (let run = 0; run < runs; run++) all.push(await runCommand(file));
  return median(all);
}

export interface Optimum {
  objective: number;
  /** Absent where nobody pays. */
  surpluses?: number[];
}

export function optimumOf(result: AnyResult): Optimum {
  if (isTender(result)) return { objective: result.cost };
  const { objective, bidders } = result;
  return { objective, surpluses: bidders.map(({ share, vcgPayment }) => share - vcgPayment) };
}

/** A speed counts only if the answer is right. */
export function insistSameOptimum(ours: Optimum, theirs: Optimum): void {
  const gaps = [
    ours.objective - theirs.objective,
    ...(theirs.surpluses ?? []).map((surplus, seat) => surplus - (ours.surpluses?.[seat] ?? 0)),
  ];
  if (!gaps.every((gap) => Math.abs(gap) <= 1e-7 * theirs.objective)) throw new Error("the two methods disagree");
}

export function markdownRow(cells: readonly (string | number)[]): string {
  return `| ${cells.map((cell) => cell.toLocaleString("en")).join(" | ")} |`;
}

export function markdownTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [header, header.map(() => "---"), ...rows].map(markdownRow).join("\n");
}

export function printTable(title: string, ...table: Parameters<typeof markdownTable>): void {
  console.log(`\n${title}\n\n${markdownTable(...table)}`);
}
