import { simulate } from "../server/study/simulate.js";
import { generateMarket, type MarketShape } from "../shared/markets/generate.js";
import { MECHANISMS } from "../shared/protocol/settings.js";
import { printTable } from "./measure.js";

const SHAPES: MarketShape[] = [
  { type: "mixed", bidders: 5, items: 10 },
  { type: "xos", bidders: 20, items: 40 },
  { type: "ranked", bidders: 50, items: 100 },
  { type: "regions", bidders: 20, items: 36 },
];

export async function benchMechanisms(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const market of SHAPES.map(generateMarket)) {
    const runs = [];
    for (const mechanism of MECHANISMS) runs.push(await simulate(market, { mechanism, trials: 2000, seed: 1 }));
    const best = Math.max(...runs.map(({ welfare }) => welfare.mean));
    for (const { mechanism, welfare, revenue, itemsSold, rounds, queries } of runs) {
      const share = `${((100 * welfare.mean) / best).toFixed(1)}%`;
      rows.push([
        market.name ?? "",
        mechanism,
        Math.round(welfare.mean),
        share,
        Math.round(revenue.mean),
        itemsSold.mean.toFixed(1),
        rounds,
        queries,
      ]);
    }
  }
  printTable(
    "The mechanisms side by side, as means of 2,000 draws",
    ["Market", "Mechanism", "Welfare", "Of the best", "Revenue", "Lots sold", "Rounds", "Queries"],
    rows,
  );
}
