import { listOf } from "../basics/text.js";
import { AMOUNTS, SOLVER } from "../basics/tolerances.js";
import { shareOf } from "../draw/settlement.js";
import { agree } from "../draw/witness.js";
import { money } from "../money/money.js";
import { cautionOfEarlyStop, explainEarlyStop, explainOwnEarlyStop } from "../payments/early-stop.js";
import { paymentTermsOf } from "../payments/registry.js";
import type { AuctionResult, Entry, Receipt } from "../protocol/result.js";
import { explainLoss } from "./losing.js";
import { CERTAIN, type Options, type Rules, type Words } from "./rules.js";

/**
 * The exact mechanism's payments for a bundle worth `value`. A tie can give her another bundle than the one that was
 * fixed, and her surplus then stays the same.
 */
export function exactPayments(entry: Entry, value: number): { vcgPayment: number; payment: number } {
  const share = shareOf(entry.bundles);
  const moved = (fixed: number): number =>
    fixed === share ? value : Math.min(Math.max(fixed + (value - share), 0), value);
  return { vcgPayment: moved(entry.vcgPayment), payment: moved(entry.payment ?? entry.vcgPayment) };
}

function explainPayment(receipt: Receipt): string {
  const { result, currency, gap } = receipt;
  const own =
    result.items.length > 0
      ? paymentTermsOf(receipt).explain(receipt, (amount) => money(amount, currency))
      : `${gap && result.lost === "outbid" ? "Your bids are not among the winning ones that were found." : explainLoss(result)} You owe nothing.`;
  return gap === undefined ? own : `${own} ${explainOwnEarlyStop(receipt)}`;
}

function explainOutcome(result: AuctionResult): string {
  const { gap, losersOffered, currency } = result;
  const { does, truthful, honesty } = paymentTermsOf(result);
  return [
    gap === undefined ? `No other way of giving out the lots is worth more. ${does}` : explainEarlyStop(result),
    gap === undefined && !truthful && honesty,
    losersOffered &&
      `${listOf(losersOffered.names, 4)} won nothing, yet offered ${money(losersOffered.amount, currency)}, which is more than was collected.`,
    losersOffered && gap === undefined && "Core payments would prevent that.",
  ]
    .filter(Boolean)
    .join(" ");
}

function wordsUnder(options: Options): Words {
  const { does, truthful, honesty } = paymentTermsOf(options);
  const unproved = options.stopsEarly;
  return {
    title: "Exact",
    summary: "sells all that can be sold, and is truthful under VCG, but can be slow on hard markets",
    does: [
      `${unproved ? "Searches for" : "Finds"} the allocation with the highest total value.`,
      does,
      !(unproved && truthful) && honesty,
    ]
      .filter(Boolean)
      .join(" "),
    costs:
      "With many overlapping packages the search can take minutes. If it runs out of time, the best found can be accepted.",
    lastStep: "Deciding",
    objective: unproved ? "Best found" : "Best possible",
  };
}

export const exactRules: Rules = {
  ...CERTAIN,
  words: wordsUnder({ stopsEarly: false }),
  wordsUnder,
  ownSettings: ["searchSeconds", "payment", "gap", "acceptBest", "sealed"],
  charges: true,
  efficient: true,
  variant: ({ payment = "vcg" }) => (payment === "vcg" ? {} : { payment }),
  cautions: (settings) => ({ general: cautionOfEarlyStop(settings) }),
  explainOutcome,
  explainPayment,
  bidsOn: ({ won, result }) => [{ items: won, value: result.share }],
  checkReceipt(receipt) {
    const { entry, result, gap } = receipt;
    const due = exactPayments(entry, result.share);
    const [least, most] = result.paymentRange ?? [0, result.share];
    // A tie can move her to other lots, or to none, but only at the same gain.
    const fixed = shareOf(entry.bundles);
    const keeps = (before: number, after: number): boolean =>
      Math.abs(fixed - before - (result.share - after)) <= SOLVER.overlooked.glpk + AMOUNTS.stated * fixed;
    const unmoved =
      JSON.stringify(receipt.won.length > 0 ? [result.share] : []) ===
      JSON.stringify(entry.bundles.map(({ value }) => value));
    return [
      [
        keeps(entry.payment ?? entry.vcgPayment, result.payment) &&
          (keeps(entry.vcgPayment, result.vcgPayment) || Boolean(result.vcgEstimate)) &&
          (gap === undefined || unmoved),
        "what you won is not what was fixed for you, nor as good",
      ],
      [agree(result.vcgPayment, due.vcgPayment), "your VCG payment is not the one that was fixed"],
      [result.value === result.share, "what you won is not recorded at your bid"],
      ...paymentTermsOf(receipt).check(receipt, due.payment),
      [
        least <= result.payment && result.payment <= most && (gap !== undefined || !result.paymentRange),
        "your payment does not fit its stated range",
      ],
    ];
  },
};
