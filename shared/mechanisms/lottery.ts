import { percent } from "../basics/text.js";
import { ascending, type Bundle, bundleKey } from "../bundles/bundles.js";
import { abortBound, chooseK, slotOf, tentativeOf } from "../draw/lottery.js";
import { finalClaim, gainQuery, settledPayment, shareOf } from "../draw/settlement.js";
import { agree, type Check, keyOf, type Witnessed } from "../draw/witness.js";
import { money, owesOf } from "../money/money.js";
import type { AuctionResult, Receipt } from "../protocol/result.js";
import { explainLoss } from "./losing.js";
import type { Cautions, Rules } from "./rules.js";

const screen = "Afterwards a screen may show the draw to everyone: which lots you were in it for, but no amounts.";

const SETTLED: Cautions = {
  screen,
  offline:
    "If you are offline while your lots are drawn, you pay for what you could expect to win, even if you win nothing.",
  packages:
    "Some lots are worth more to you together than apart. In this lottery you may then pay for a package that you did not win whole, or for lots that you did not win at all. Ask the host to choose Exact.",
};

const FLAT: Cautions = {
  screen,
  general: "The charge is flat: you pay for your place in the draw, even if no lot falls to you.",
  packages: "This lottery seldom hands over a whole package. Ask the host to choose Exact.",
};

function explainOutcome({ k, objective, currency }: AuctionResult): string {
  if (k === 1) return "With one slot per lot, the lottery hands over every lot that it draws.";
  return (
    `The lottery hands over each drawn lot with a chance of 1 in ${k}, so on average it delivers ${money(objective, currency)} in value and leaves ` +
    `${k > 2 ? "most" : "half of the"} lots unsold. To sell all that can be sold, use the exact mechanism.`
  );
}

function explainPayment({ aborted, charge, result, currency }: Receipt): string {
  const amount = (value: number): string => money(value, currency);
  const { share, vcgPayment, value, claim = value ?? 0, payment, items, frozen } = result;
  if (aborted) return "Too many bidders drew the same lot, so the draw was aborted. Nobody gets or pays anything.";
  if (share === 0) return `${explainLoss(result)} You were not in the draw, and owe nothing.`;
  if (charge === "flat")
    return `You pay the flat charge of ${amount(owesOf(result, { currency }))} for your place in the draw: what your bids cost the others on average.`;
  if (payment > 0 && frozen.some(({ stage }) => stage === "settling")) {
    return `You did not answer while your lots were revealed, so you pay ${percent(vcgPayment / share)} of the ${amount(claim)} that you could expect to win.`;
  }
  if (claim !== value && payment > 0)
    return `You said that some lots are worth far more together than apart, and the lottery counts that only up to a ceiling. So you pay ${percent(vcgPayment / share)} of a claim of ${amount(claim)}, and not of what your lots are worth.`;
  if (items.length === 0 && payment === 0) return "You were in the draw, but no lot fell to you, so you owe nothing.";
  return `Your bids cost the others ${percent(vcgPayment / share)} of what you could expect to win. So you pay that part of the ${amount(value ?? 0)} that your lots are worth to you.`;
}

/** Each gain on the receipt must be her answer to the very question that the draw called for. */
function statementChecks({ reveals, result, k, charge }: Receipt, tentative: Bundle, witnessed: Witnessed): Check[] {
  const stated = reveals.map(
    ({ item }, at) =>
      witnessed.statements?.[keyOf(gainQuery(tentative, reveals.slice(0, at), item))] ?? witnessed.gains?.[item],
  );
  // Only her last statement can have come too late: once she is frozen, she is asked for no more.
  const lastStated = stated.findLastIndex((gain) => gain !== undefined);
  const unasked = charge === "flat" || k === 1;
  const excused = (at: number): boolean =>
    (unasked || (at >= lastStated && result.frozen.some(({ stage }) => stage === "settling"))) &&
    reveals.slice(at).every(({ gain }) => gain === 0);
  return [
    [
      reveals.every(({ gain }, at) => (stated[at] ?? gain) === gain || excused(at)),
      "a gain is not the one that you stated",
    ],
    [
      !witnessed.present || stated.every((gain, at) => gain !== undefined || excused(at)),
      "your payment rests on a gain that was not asked for here, or was asked for with the wrong lots",
    ],
  ];
}

function drawChecks(receipt: Receipt, witnessed: Witnessed): Check[] {
  const { opening, entry, reveals, result, k } = receipt;
  if (receipt.aborted)
    return [[receipt.won.length === 0 && result.payment === 0, "an aborted draw gives and charges nothing"]];
  const tentative = tentativeOf(opening.drawSeed, receipt.seat, entry.bundles);
  const itemsOf = (some: typeof reveals): string => bundleKey(ascending(some.map(({ item }) => item)));
  const { claim, capped } = finalClaim(tentative?.value ?? 0, reveals, k, result.claim !== undefined);
  const flat = receipt.charge === "flat";
  const due = flat ? result.vcgPayment : settledPayment(claim, result.share, result.vcgPayment);
  return [
    [itemsOf(reveals) === bundleKey(tentative?.items ?? []), "your tentative bundle is not the one drawn"],
    [
      reveals.every(
        (reveal) => reveal.rank < k && reveal.won === (slotOf(opening.drawSeed, reveal, k) === reveal.rank),
      ) && new Set(reveals.map(({ item, unit }) => `${item} ${unit}`)).size === reveals.length,
      "an item did not go by its drawn slot",
    ],
    [itemsOf(reveals.filter(({ won }) => won)) === bundleKey(receipt.won), "your items are not the ones that you won"],
    ...statementChecks(receipt, tentative?.items ?? [], witnessed),
    [
      flat || (agree(result.claim ?? claim, claim) && (capped || agree(result.value ?? Number.NaN, claim))),
      "the value of your items does not follow from your statements",
    ],
    [agree(result.payment, due), `your payment should be ${due}`],
  ];
}

export const lotteryRules: Rules = {
  words: {
    title: "Lottery",
    summary: "truthful on average and needs no integer search, but leaves most lots unsold",
    does: "Draws the winners by chance. Honest answers are each bidder’s best play on average, and it needs no long search for the best allocation.",
    costs:
      "The lottery leaves most lots unsold on purpose, and so delivers only a small part of the best possible value. The exact mechanism sells all that can be sold.",
    lastStep: "Draw",
    objective: "Expected value",
    share: "Could expect",
  },
  ownSettings: ["k", "charge"],
  charges: true,
  efficient: false,
  thins: true,
  slots: ({ k }, { seats, units }) => k ?? chooseK(seats, units),
  abortBound: ({ seats, units }, k) => abortBound(seats, units, k),
  variant: () => ({}),
  cautions: ({ charge }) => (charge === "flat" ? FLAT : SETTLED),
  explainOutcome,
  explainPayment,
  bidsOn: ({ entry }) => entry.bundles,
  checkReceipt(receipt, witnessed) {
    const { entry, result } = receipt;
    return [
      [agree(result.share, shareOf(entry.bundles)), "your share does not follow from your bundles"],
      [
        agree(result.vcgPayment, entry.vcgPayment) && entry.vcgPayment <= result.share,
        "your VCG payment is not the one that was fixed",
      ],
      ...drawChecks(receipt, witnessed),
    ];
  },
};
