import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { sum } from "../shared/bundles/bundles.js";
import { readAuction } from "../shared/files/read.js";
import { generateMarket, type MarketShape } from "../shared/markets/generate.js";
import { rulesOf } from "../shared/mechanisms/registry.js";
import { sizeOf } from "../shared/mechanisms/rules.js";
import type { Market } from "../shared/protocol/market.js";
import { MECHANISMS, type Mechanism, settingsSchema } from "../shared/protocol/settings.js";
import {
  attemptRun,
  CAP_SECONDS,
  insistSameOptimum,
  markdownRow,
  type Optimum,
  optimumOf,
  printTable,
  saved,
  type Timed,
  timed,
} from "./measure.js";
import { assignmentLp } from "./peers/assignment.js";
import { coldMip } from "./peers/cold-mip.js";

/** The peer starts no server, so it counts as at least this long. */
const LEAST_PEER_SECONDS = 3;
const OVER = `over ${CAP_SECONDS}`;

interface Entry {
  name: string;
  file: string;
  market: Market;
}

function generated(shapes: readonly MarketShape[]): Entry[] {
  return shapes.map(generateMarket).map((market) => ({ name: market.name ?? "", file: saved(market), market }));
}

function entriesOf(files: readonly string[], shapes: readonly MarketShape[]): Entry[] {
  const read = (file: string): Market => readAuction(readFileSync(file), { fileName: file }).market;
  return files.length > 0
    ? files.map((file) => ({ name: basename(file), file, market: read(file) }))
    : generated(shapes);
}

function peer(market: Market, mechanism: Mechanism): Promise<Optimum | undefined> {
  const deadline = Date.now() + 1000 * CAP_SECONDS;
  if (market.bidders.some(({ valuation }) => valuation?.type !== "ranked")) return coldMip(market, deadline);
  const { slots, charges } = rulesOf({ mechanism });
  const k = slots(settingsSchema.parse({ mechanism }), sizeOf({ seats: market.bidders, items: market.items }));
  return assignmentLp(market, { q: 1 / k, payments: charges, deadline });
}

/** Prints each row as it comes, since a table can take many minutes. Each of `ways` is a mechanism and further flags. */
async function againstPeer(
  title: string,
  entries: readonly Entry[],
  ways: readonly [Mechanism, ...string[]][],
): Promise<void> {
  printTable(title, ["Market", "Run as", "Peer, s", "`lotwise run`, s", "Ratio", "Rounds"], []);
  const ratios = ways.map((): number[] => []);
  for (const { name, file, market } of entries) {
    const peers = new Map<Mechanism, Timed<Optimum | undefined>>();
    for (const [at, [mechanism, ...flags]] of ways.entries()) {
      const theirs = peers.get(mechanism) ?? (await timed(() => peer(market, mechanism)));
      peers.set(mechanism, theirs);
      const ours = await attemptRun(file, ["--mechanism", mechanism, ...flags]).catch((error: unknown) => {
        if (flags.includes("--private") && /can link at most/.test(String(error))) return "refused" as const;
        throw error;
      });
      const row = [name, [mechanism, ...flags].join(" "), theirs.value ? theirs.seconds.toFixed(1) : OVER];
      if (ours === "refused") {
        console.log(markdownRow([...row, ours, "", ""]));
        continue;
      }
      if (ours && theirs.value) insistSameOptimum(optimumOf(ours.result), theirs.value);
      const ratio = (ours?.seconds ?? CAP_SECONDS) / Math.max(LEAST_PEER_SECONDS, theirs.seconds);
      const known = theirs.value ? (ours ? "" : "over ") : ours ? "under " : undefined;
      ratios[at].push(ratio);
      console.log(
        markdownRow([
          ...row,
          ours?.seconds.toFixed(1) ?? OVER,
          known === undefined ? "unknown" : known + ratio.toFixed(2),
          ours?.result.rounds ?? "",
        ]),
      );
    }
  }
  for (const [at, way] of ways.entries())
    console.log(
      `Geometric mean of the ratios for ${way.join(" ")}: ${Math.exp(sum(ratios[at].map(Math.log)) / ratios[at].length).toFixed(2)}`,
    );
}

export function benchAgreed(files: readonly string[]): Promise<void> {
  const shapes: MarketShape[] = [
    { type: "agreed", bidders: 30, items: 60 },
    { type: "agreed", bidders: 60, items: 100 },
  ];
  return againstPeer("Bidders who agree", entriesOf(files, shapes), [
    ["lottery"],
    ["exact"],
    ["exact", "--private"],
    ["allocate"],
  ]);
}

export function benchExact(files: readonly string[]): Promise<void> {
  const shapes: MarketShape[] = [
    { type: "gala", bidders: 200, items: 150 },
    { type: "timetable", bidders: 100, items: 20 },
    { type: "rooms", bidders: 60, items: 60 },
    { type: "slots", bidders: 15, items: 64 },
    { type: "draft", bidders: 10, items: 120 },
    { type: "bulk", bidders: 100, items: 20_000 },
    { type: "dealers", bidders: 8, items: 60 },
    { type: "ranked", bidders: 400, items: 2000 },
    { type: "single-bids", bidders: 600, items: 100 },
    { type: "regions", bidders: 40, items: 64 },
    ...(["xor", "xos", "coverage", "budget-additive"] as const).map((type) => ({ type, bidders: 100, items: 300 })),
  ];
  return againstPeer("The exact mechanism", entriesOf(files, shapes), [["exact"], ["exact", "--private"]]);
}

export async function benchTenders(files: readonly string[]): Promise<void> {
  const shapes: MarketShape[] = [
    { type: "freight", bidders: 20, items: 100 },
    { type: "freight", bidders: 40, items: 400 },
    { type: "meals", bidders: 20, items: 40 },
    { type: "supplies", bidders: 6, items: 12 },
  ];
  await againstPeer("Tenders", entriesOf(files, shapes), [["exact"]]);
  if (files.length > 0) return;
  const [{ name, file, market }] = generated([{ type: "freight", bidders: 400, items: 4000 }]);
  const ours = await attemptRun(file, ["--gap", "1%"]);
  // HiGHS aborts if the whole model passes the memory that WebAssembly allows it.
  const theirs = await timed(() => coldMip(market, Date.now() + 1000 * CAP_SECONDS, 0.01)).then(
    ({ value, seconds }) => `takes ${value ? seconds.toFixed(1) : OVER} s`,
    () => "aborts",
  );
  const reached = ours
    ? `${ours.seconds.toFixed(1)} s and ${Math.round(ours.peakMegabytes)} MB, and proves ${(100 * (ours.result.gap ?? 0)).toFixed(2)}%`
    : `${OVER} s`;
  console.log(`\nWith a gap of 1%, ${name} takes ${reached}. The peer ${theirs}.`);
}

async function secondsOf(file: string, flags: string[]): Promise<number> {
  return (await attemptRun(file, flags))?.seconds ?? Infinity;
}

const shown = (seconds: number): string => (seconds < Infinity ? seconds.toFixed(1) : OVER);

export async function benchDial(): Promise<void> {
  const settings = [0, 0.5, 0.9, 0.99, 1];
  const markets: [MarketShape, readonly Mechanism[]][] = [
    [{ type: "agreed", bidders: 60, items: 100 }, MECHANISMS],
    [{ type: "identical", bidders: 100, items: 200 }, MECHANISMS],
    [{ type: "ranked", bidders: 50, items: 100 }, ["lottery", "exact"]],
    [{ type: "single-bids", bidders: 100, items: 50 }, ["exact"]],
  ];
  printTable(
    "Seconds, from private to common values",
    ["Market", "Mechanism", ...settings.map(String), "Most ÷ least"],
    [],
  );
  for (const [shape, mechanisms] of markets) {
    for (const mechanism of mechanisms) {
      const times: number[] = [];
      for (const { file } of generated(settings.map((common) => ({ ...shape, common }))))
        times.push(await secondsOf(file, ["--mechanism", mechanism]));
      const spread = Math.min(CAP_SECONDS, Math.max(...times)) / Math.min(...times);
      const name = `${shape.type} ${shape.bidders} × ${shape.items}`;
      console.log(
        markdownRow([
          name,
          mechanism,
          ...times.map(shown),
          `${sum(times) < Infinity ? "" : "over "}${spread.toFixed(1)}`,
        ]),
      );
    }
  }
}

export async function benchCore(files: readonly string[]): Promise<void> {
  const shapes: MarketShape[] = [
    { type: "regions", bidders: 40, items: 64 },
    { type: "ranked", bidders: 50, items: 100 },
    { type: "agreed", bidders: 30, items: 60 },
  ];
  printTable("Core payments against VCG", ["Market", "Seats", "VCG, s", "Core, s", "Ratio"], []);
  for (const { name, file } of entriesOf(files, shapes)) {
    for (const [seats, ...flags] of [["sealed"], ["live", "--private"]]) {
      const under = (payment: string): Promise<number> =>
        secondsOf(file, ["--mechanism", "exact", "--payment", payment, ...flags]);
      const [vcg, core] = [await under("vcg"), await under("core")];
      const ratio = `${core < Infinity ? "" : "over "}${(Math.min(core, CAP_SECONDS) / vcg).toFixed(1)}`;
      console.log(markdownRow([name, seats, shown(vcg), shown(core), ratio]));
    }
  }
}
