import { ascending, type Bundle, bundleKey } from "../bundles.js";
import type { QueryOf } from "../protocol/queries.js";
import type { Receipt } from "../protocol/result.js";
import { commitmentTo, drawSeedOf, entryHashOf, solutionHashOf } from "./commitments.js";
import { hashOf } from "./hash.js";
import { slotOf, tentativeOf } from "./lottery.js";
import { exactPayment, finalClaim, gainQuery, settledPayment, shareOf } from "./settlement.js";

/** What a bidder saw and said during the auction. A receipt must agree with whatever of it she still has. */
export interface Witnessed {
  commitment?: string;
  k?: number;
  mechanism?: Receipt["mechanism"];
  charge?: Receipt["charge"];
  /** Every different solution hash that she was shown. An honest server shows one. */
  solutionHashes?: string[];
  nonce?: string;
  /** Her stated gains, by the `keyOf` their query. */
  statements?: Record<string, number>;
  /** The same by item, as pages of protocol 1 stored them. */
  gains?: Record<number, number>;
  /** She followed the draw, so every answer that it used must be one of these. */
  present?: boolean;
  /** She overruled an answer of her valuation, so her later bids may have been reduced. */
  overruled?: boolean;
}

export function keyOf({ item, won, pending }: QueryOf<"gain">): string {
  return hashOf(item, won, pending).slice(0, 24);
}

type Check = [holds: boolean, fault: string];

export function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}

function hashChecks({ opening, seat, entry, k, mechanism, charge, result }: Receipt, witnessed: Witnessed): Check[] {
  const { secret, commitment, solutionHash, nonces } = opening;
  const missedDraw = result.frozen.some(({ stage }) => stage !== "settling") && nonces[seat] === "";
  return [
    [(witnessed.commitment ?? commitment) === commitment, "the commitment is not the one announced"],
    [(witnessed.k ?? k) === k, "k is not the one announced"],
    [
      (witnessed.mechanism ?? mechanism) === mechanism && (witnessed.charge ?? charge) === charge,
      "the rules are not the ones announced",
    ],
    [commitmentTo(secret) === commitment, "the secret does not match the commitment"],
    [entryHashOf(seat, entry) === opening.entryHashes[seat], "your bundles are not the ones that were fixed"],
    [solutionHashOf(opening.recordHash, opening.entryHashes) === solutionHash, "the solution does not match its hash"],
    [
      (witnessed.solutionHashes ?? []).every((seen) => seen === solutionHash),
      "the solution changed after it was fixed",
    ],
    [missedDraw || (witnessed.nonce ?? nonces[seat]) === nonces[seat], "your nonce was left out of the draw"],
    [
      missedDraw || !witnessed.present || witnessed.nonce !== undefined,
      "the draw did not use a nonce that was sent from here",
    ],
    [drawSeedOf(secret, solutionHash, nonces) === opening.drawSeed, "the draw does not follow from secret and nonces"],
  ];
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

function lotteryChecks(receipt: Receipt, witnessed: Witnessed): Check[] {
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
      reveals.every(({ item, rank, won }) => rank < k && won === (slotOf(opening.drawSeed, item, k) === rank)),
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

function paymentChecks(receipt: Receipt, witnessed: Witnessed): Check[] {
  const { entry, result, mechanism } = receipt;
  if (mechanism === "allocate") return [[result.payment === 0, "this mechanism charges nothing"]];
  const due = mechanism === "exact" ? exactPayment(entry, result.share) : entry.vcgPayment;
  const vcg: Check = [
    agree(result.vcgPayment, due) && due <= result.share,
    "your VCG payment is not the one that was fixed",
  ];
  if (mechanism === "exact") {
    const paysInFull = result.payment === result.vcgPayment && result.value === result.share;
    return [vcg, [paysInFull, "your payment is not your VCG payment"]];
  }
  const share: Check = [agree(result.share, shareOf(entry.bundles)), "your share does not follow from your bundles"];
  return [share, vcg, ...lotteryChecks(receipt, witnessed)];
}

/** Checks the commitment, her draw and her payment arithmetic. Returns the faults: none if all is well. */
export function checkReceipt(receipt: Receipt, witnessed: Witnessed = {}): string[] {
  return [...hashChecks(receipt, witnessed), ...paymentChecks(receipt, witnessed)]
    .filter(([holds]) => !holds)
    .map(([, fault]) => fault);
}
