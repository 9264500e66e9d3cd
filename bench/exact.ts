import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { highsRuntime } from "../server/solver/highs-model.js";
import { groupBy } from "../shared/bundles.js";
import { readAuction } from "../shared/files/read.js";
import { generateMarket } from "../shared/markets/generate.js";
import type { Market } from "../shared/protocol/market.js";
import { insistSameOptimum, type Optimum, optimumOf, printTable, runCommand, saved, timed } from "./measure.js";

/** The peer: HiGHS with its default settings and no gap, given all bids up front. One MIP, and one more per winner. */
async function allBidsUpFront({ items, bidders }: Market): Promise<Optimum> {
  const highs = await highsRuntime();
  const numbers = new Map(items.map(({ name }, item) => [name, item]));
  const bids = bidders
    .flatMap(({ valuation }, seat) => {
      if (valuation?.type !== "xor") throw new Error("the peer takes xor bids only");
      return valuation.bids.map(({ items: names, value }) => {
        if (!Array.isArray(names)) throw new Error("the peer takes lists of lots only");
        return { items: names, value, seat };
      });
    })
    .map((bid, id) => ({
      ...bid,
      name: `x${id}`,
      rows: [`s${bid.seat}`, ...bid.items.map((item) => `i${numbers.get(item)}`)],
    }));

  const solveWithout = (absent: number | null): { value: number; winners: Set<number> } => {
    const present = bids.filter(({ seat }) => seat !== absent);
    const rows = groupBy(
      present.flatMap(({ name, rows }) => rows.map((row) => ({ row, name }))),
      ({ row }) => row,
    );
    const program = [
      `Maximize\n welfare: ${present.map(({ value, name }) => `${value} ${name}`).join(" + ")}\nSubject To`,
      ...[...rows].map(([row, entries]) => ` ${row}: ${entries.map(({ name }) => name).join(" + ")} <= 1`),
      `Binary\n ${present.map(({ name }) => name).join(" ")}\nEnd`,
    ];
    const solution = highs.solve(program.join("\n"), { output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0 });
    if (solution.Status !== "Optimal") throw new Error(`the peer ended with status ${solution.Status}`);
    return {
      value: solution.ObjectiveValue,
      winners: new Set(present.filter(({ name }) => solution.Columns[name].Primal > 0.5).map(({ seat }) => seat)),
    };
  };

  const main = solveWithout(null);
  return {
    objective: main.value,
    surpluses: bidders.map((_, seat) => (main.winners.has(seat) ? main.value - solveWithout(seat).value : 0)),
  };
}

/** Generated CATS-like markets, or the given files of xor bids. */
export async function benchExact(files: readonly string[]): Promise<void> {
  const shapes = [
    [20, 256],
    [40, 64],
    [60, 100],
  ];
  const rows: (string | number)[][] = [];
  for (const file of files.length > 0
    ? files
    : shapes.map(([bidders, items]) => saved(generateMarket({ type: "regions", bidders, items })))) {
    const { market } = readAuction(readFileSync(file), { fileName: file });
    const peer = await timed(() => allBidsUpFront(market));
    const ours = await runCommand(file, ["--mechanism", "exact"]);
    insistSameOptimum(optimumOf(ours.result), peer.value);
    rows.push([
      market.name ?? basename(file),
      peer.seconds.toFixed(1),
      ours.seconds.toFixed(1),
      (ours.seconds / peer.seconds).toFixed(2),
      ours.result.rounds,
      ours.result.queries,
    ]);
  }
  printTable(
    "The exact mechanism, against HiGHS given all bids up front",
    ["Market", "Peer, s", "`lotwise run`, s", "Ratio", "Rounds", "Queries"],
    rows,
  );
}
