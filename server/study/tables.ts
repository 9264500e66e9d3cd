import { amount } from "../../shared/basics/text.js";
import { toCsv } from "../../shared/files/write-csv.js";
import { gapPercent } from "../../shared/payments/early-stop.js";
import type { Comparison, Deviation } from "./experiments.js";
import type { SimulatedBidder, Simulation } from "./simulate.js";
import type { Estimate } from "./tally.js";

/** All that one `lotwise simulate` found. */
export interface Study extends Simulation {
  comparison?: Comparison;
  deviations?: Deviation[];
}

export interface Table {
  title: string;
  header: string[];
  rows: string[][];
}

export function labelOf({
  mechanism,
  rounding,
  payment,
}: Pick<Simulation, "mechanism" | "rounding" | "payment">): string {
  return [mechanism, rounding, payment].filter(Boolean).join(", ");
}

const estimate = ({ mean, margin }: Estimate): string => `${amount(mean)} ± ${amount(margin)}`;

function verdict({ guarantee, covered, meanValue, valueMargin, share }: SimulatedBidder): string {
  if (guarantee === null || share === 0) return "";
  if (covered === false) return "does not apply";
  if (meanValue >= guarantee * (1 - 1e-9)) return "met";
  // Twice the 95% margin, so that chance alone seldom raises an alarm among many bidders.
  if (meanValue + 2 * valueMargin >= guarantee) return "within 4 standard errors";
  return covered ? "missed" : "missed; may not apply";
}

/** The study in words and figures, for the terminal and the report alike. */
export function tablesOf(study: Study): Table[] {
  const tables: Table[] = [
    {
      title: "Each bidder's mean, with its 95% confidence interval",
      header: ["Bidder", "Share", "Mean value", "Guarantee", "VCG payment", "Mean payment", "Guarantee is"],
      rows: study.bidders.map((bidder) => [
        bidder.name,
        amount(bidder.share),
        estimate({ mean: bidder.meanValue, margin: bidder.valueMargin }),
        bidder.guarantee === null ? "" : amount(bidder.guarantee),
        amount(bidder.vcgPayment),
        estimate({ mean: bidder.meanPayment, margin: bidder.paymentMargin }),
        verdict(bidder),
      ]),
    },
    {
      title: study.comparison ? "Mechanisms side by side" : "All bidders together",
      header: ["Mechanism", "Optimum", "Welfare", "Revenue", "Lots sold", "Rounds", "Queries"],
      rows: (study.comparison?.simulations ?? [study]).map((run) => [
        labelOf(run),
        amount(run.objective) + (run.gap ? ` (gap ${gapPercent(run.gap)})` : ""),
        estimate(run.welfare),
        estimate(run.revenue),
        run.itemsSold.mean.toFixed(1),
        String(run.rounds),
        String(run.queries),
      ]),
    },
  ];
  if (!study.deviations) return tables;
  const rows = study.deviations.map(({ bidder, strategy, gain, expectedGain }) => [
    `${bidder}: ${strategy}`,
    estimate(gain),
    expectedGain === null ? "" : amount(expectedGain),
  ]);
  return [
    ...tables,
    {
      title: "What dishonest play gains against truthful rivals",
      header: ["Strategy", "Gain in the draws", "Gain in expectation"],
      rows,
    },
  ];
}

/** One row for each mechanism, bidder and strategy. */
export function studyCsv(study: Study): string {
  const honest = (study.comparison?.simulations ?? [study]).flatMap((run) =>
    run.bidders.map((b) => [
      run.mechanism,
      run.rounding ?? null,
      b.name,
      "honest",
      b.share,
      b.vcgPayment,
      b.meanValue,
      b.valueMargin,
      b.meanPayment,
      b.paymentMargin,
      b.guarantee,
      null,
      null,
      null,
    ]),
  );
  const deviant = (study.deviations ?? []).map(({ bidder, strategy, gain, expectedGain }) => [
    ...[study.mechanism, study.rounding ?? null, bidder, strategy],
    ...Array<null>(7).fill(null),
    ...[gain.mean, gain.margin, expectedGain],
  ]);
  const header =
    "mechanism rounding bidder strategy share vcgPayment meanValue valueMargin meanPayment paymentMargin guarantee gain gainMargin expectedGain";
  return toCsv(header.split(" "), [...honest, ...deviant]);
}
