import { readFileSync, writeFileSync } from "node:fs";
import { classifyValuation, generateMarket, paperExample, runAuction, seededRandom } from "../server/index.js";
import { Fractional, type FractionalSolution } from "../server/mechanism/allocate/fractional.js";
import { guaranteeOf } from "../server/mechanism/allocate/guarantees.js";
import { GuidingGraph, labelsOf } from "../server/mechanism/allocate/guiding-graph.js";
import { bundlesOf, prepareRounding } from "../server/mechanism/allocate/roundings.js";
import { packageFile } from "../server/package-root.js";
import { type Estimate, Tally } from "../server/study/tally.js";
import { range, sum } from "../shared/bundles/bundles.js";
import { loadValuations } from "../shared/files/market.js";
import type { Market } from "../shared/protocol/market.js";
import { ROUNDINGS, type RoundingName } from "../shared/protocol/settings.js";
import { markdownTable } from "./measure.js";
import { mixedAllocations } from "./solutions.js";

type Row = [claim: string, paper: string, measured: string];

const DRAWS = 20_000;
const show = ({ mean, margin }: Estimate): string => `${mean.toFixed(3)} ± ${margin.toFixed(3)}`;

/** The mean of `measure` over draws of a rounding. */
function meanOver(
  rounding: RoundingName,
  solution: FractionalSolution,
  measure: (bundles: number[][]) => number,
  draws = DRAWS,
): Estimate {
  const [draw, random, tally] = [prepareRounding(rounding, solution), seededRandom(1, rounding), new Tally()];
  for (let left = draws; left > 0; left--) tally.add(measure(bundlesOf(draw(random), solution.length)));
  return tally.estimate;
}

function welfareUnder(
  rounding: RoundingName,
  { market, solution }: { market: Market; solution: FractionalSolution },
  draws?: number,
): string {
  const valuations = loadValuations(market);
  return show(
    meanOver(
      rounding,
      solution,
      (bundles) => sum(bundles.map((bundle, seat) => valuations[seat]?.value(bundle) ?? 0)),
      draws,
    ),
  );
}

/** The least part of her share that any bidder keeps. */
function leastKept(rounding: RoundingName, market: Market, solution: FractionalSolution): Estimate {
  const kept = loadValuations(market).map((valuation, seat) => {
    const share = sum(solution[seat].map(({ items, probability }) => probability * (valuation?.value(items) ?? 0)));
    return meanOver(rounding, solution, (bundles) => (valuation?.value(bundles[seat]) ?? 0) / share);
  });
  return kept.reduce((a, b) => (b.mean < a.mean ? b : a));
}

async function exampleRows(): Promise<Row[]> {
  const classes: string[] = [];
  for (const whole of [1, 1.5, 1.51, 2, 2.01]) {
    const found = await classifyValuation({ value: ({ length }) => (length === 3 ? whole : Math.sign(length)) }, [
      "a",
      "b",
      "c",
    ]);
    classes.push(`${whole}: ${found.class}`);
  }
  const clique = async (mechanism: "allocate" | "exact"): Promise<string> =>
    (await runAuction(paperExample("clique", 4).market, { mechanism, seed: 1 })).result.objective.toFixed(3);
  const trap = paperExample("two-step-trap", 5);
  return [
    ["§1.1: three items, by w(S)", "submodular at 1, XOS up to 3/2, subadditive up to 2", classes.join("; ")],
    ["§1.3: clique with n = 4, LP value", "2n = 8", await clique("allocate")],
    ["§1.3: clique with n = 4, optimum", "n + 1 = 5", await clique("exact")],
    ...[5, 30].map(
      (n): Row => [
        `§2.1: one-step on its example, n = ${n}`,
        `O(n log n), of an LP value of ${n * n}`,
        welfareUnder("one-step", paperExample("one-step-trap", n), 200),
      ],
    ),
    ["§3.1: two-step on its example, m = 5", "1 + 1/m = 1.2", welfareUnder("two-step", trap)],
    ["§3.1: two-player on the same", "at least 1.5", welfareUnder("two-player", trap)],
  ];
}

function chanceRows(): Row[] {
  const stakes = [0.1, 0.25, 0.45];
  const solution = stakes.map((probability) => [{ items: [0], probability }]);
  const chance = (rounding: RoundingName): string =>
    show(meanOver(rounding, solution, ([, own]) => own.length / stakes[1], 10 * DRAWS));
  const P = sum(stakes);
  return [
    [
      "§3.1: a claimant’s chance under three-step, p = 0.1, 0.25, 0.45",
      `(1 − e^(−P))/P = ${((1 - Math.exp(-P)) / P).toFixed(3)}`,
      chance("three-step"),
    ],
    [
      "Theorem 3.2: the same under fair",
      `(1 − Π(1 − p))/P = ${((1 - stakes.reduce((none, p) => none * (1 - p), 1)) / P).toFixed(3)}`,
      chance("fair"),
    ],
  ];
}

function guaranteeRows(): Row[] {
  return ROUNDINGS.map((rounding) => {
    const bidders = rounding === "two-player" ? 2 : 4;
    const { fraction, needs } = guaranteeOf(rounding, bidders);
    const type = needs === "additive" || needs === "xos" ? needs : "set-cover";
    const kept = leastKept(rounding, generateMarket({ type, bidders, items: 12 }), mixedAllocations(bidders, 12, 8));
    return [
      `${rounding}: least share kept by one of ${bidders} ${type} bidders`,
      `at least ${fraction.toFixed(3)}`,
      show(kept),
    ];
  });
}

function guidingGraphRows(): Row[] {
  // The complements of the Fano plane's lines: subadditive, and not XOS.
  const items = range(7).map((point) => ({ name: `point${point}`, reserve: 0 }));
  const sets = range(7).map((line) =>
    items.filter((_, point) => ![0, 1, 3].includes((point - line + 7) % 7)).map(({ name }) => name),
  );
  const market: Market = {
    items,
    bidders: range(6).map((seat) => ({ name: `bidder${seat}`, valuation: { type: "set-cover", sets, unit: 1 } })),
  };
  const kept = leastKept(
    "guiding-graph",
    market,
    range(6).map(() => [{ items: range(7), probability: 1 / 6 }]),
  );

  const fractional = new Fractional(mixedAllocations(4, 12, 8));
  const [labels, random] = [labelsOf(fractional), seededRandom(1, "edges")];
  const covered = range(DRAWS).filter((number) => {
    const [graph, bidder] = [new GuidingGraph(fractional, labels, random), number % 4];
    const ends = [graph.origin, graph.across(graph.origin, bidder)];
    return [...graph.edge(graph.origin, bidder).label].every((item) =>
      ends.some((end) => graph.winner(end, item) === bidder),
    );
  });
  return [
    ["§3.2.2: least share kept by one of 6 set-cover bidders who are not XOS", "at least 0.500", show(kept)],
    [
      "Proposition 3.11: the bundles at an edge’s two ends cover its label",
      "always",
      `${covered.length} of ${DRAWS} edges`,
    ],
  ];
}

const page = packageFile("docs/paper.md");
const table = markdownTable(
  ["Claim", "Paper", "Measured"],
  [...(await exampleRows()), ...chanceRows(), ...guaranteeRows(), ...guidingGraphRows()],
);
writeFileSync(page, readFileSync(page, "utf8").replace(/^\| Claim .*\n(\|.*\n)*/m, `${table}\n`));
console.log(table);
