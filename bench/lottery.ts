import { generateMarket, type MarketType } from "../shared/markets/generate.js";
import type { Market } from "../shared/protocol/market.js";
import {
  type CommandRun,
  insistSameOptimum,
  median,
  medianRun,
  optimumOf,
  printTable,
  runCommand,
  saved,
  type Timed,
  timed,
} from "./measure.js";
import { profileOf } from "./profile.js";
import { relayedLottery } from "./relay.js";
import { type TextbookRun, textbookLottery } from "./textbook.js";

const market = (bidders: number, items: number, type: MarketType = "ranked"): Market =>
  generateMarket({ type, bidders, items });

export async function benchSpeedUp(): Promise<void> {
  const medium = market(50, 100);
  const [textbooks, runs] = [[], []] as [Timed<TextbookRun>[], CommandRun[]];
  // In turns, so that a slow spell of the machine falls on both.
  for (let turn = 0; turn < 3; turn++) {
    textbooks.push(await timed(() => textbookLottery(medium)));
    for (let run = 0; run < 3; run++) runs.push(await runCommand(saved(medium)));
  }
  const [textbook, ours] = [median(textbooks), median(runs)];
  insistSameOptimum(optimumOf(ours.result), textbook.value);
  printTable(
    "The lottery at 50 × 100, against the textbook method",
    ["Method", "Seconds", "Rounds", "Queries"],
    [
      ["textbook", textbook.seconds.toFixed(1), textbook.value.rounds, textbook.value.queries],
      ["`lotwise run`", ours.seconds.toFixed(2), ours.result.rounds, ours.result.queries],
      [
        "ratio",
        ...[
          textbook.seconds / ours.seconds,
          textbook.value.rounds / ours.result.rounds,
          textbook.value.queries / ours.result.queries,
        ].map((ratio) => `${ratio.toFixed(1)}×`),
      ],
    ],
  );
  printTable(
    "Where the main thread's time goes at 50 × 100",
    ["Function", "Own time"],
    await profileOf(saved(medium), 5),
  );
}

export async function benchSizes(): Promise<void> {
  const rows: (string | number)[][] = [];
  const others = (["coverage", "budget-additive", "xos"] as const).map((type) => market(50, 100, type));
  // Smallest first: a child's peak memory starts at the size of this process, which holds the relayed runs.
  for (const each of [market(50, 100), ...others, market(100, 300), market(500, 1000), market(1000, 5000)]) {
    const { seconds, peakMegabytes, result } = await medianRun(saved(each), each.bidders.length > 100 ? 1 : 3);
    const { mostBytes } = await relayedLottery(each);
    rows.push([
      each.name ?? "",
      seconds.toFixed(2),
      result.rounds,
      result.queries,
      Math.round(peakMegabytes),
      Math.round(mostBytes / 1000),
    ]);
  }
  printTable(
    "The whole of `lotwise run`",
    ["Market", "Seconds", "Rounds", "Queries", "Peak MB", "Most kB for one bidder"],
    rows,
  );
  const { seconds, rounds } = await relayedLottery(market(30, 20), 50);
  console.log(`\nWith 50 ms added to every answer, 30 × 20 takes ${seconds.toFixed(2)} s in ${rounds} rounds.`);
}
