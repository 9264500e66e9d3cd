import type { AnyReceipt } from "../protocol/tender-result.js";
import { commitmentTo, drawSeedOf, solutionHashOf } from "./commitments.js";
import { QUERY_DIGITS, saltOf } from "./digests.js";
import type { Check, Witnessed } from "./witness.js";

/** Whether the record, as far as her own part goes, is what she saw and said. */
function bindingChecks({ binding, entry, gap }: AnyReceipt, witnessed: Witnessed): Check[] {
  if (!binding) return [[!witnessed.early, "it does not say which terms and answers were recorded"]];
  const { replies = [], unbroken, mayStop = true, timeLimit } = witnessed;
  const sent = new Set(replies);
  const answered = new Set(replies.map((digest) => digest.slice(0, QUERY_DIGITS)));
  const isHers = (digest: string): boolean =>
    sent.has(digest) || !(unbroken || answered.has(digest.slice(0, QUERY_DIGITS)));
  const accepted = binding.decisions?.some(({ kind }) => kind === "accepted") ?? false;
  return [
    [saltOf(binding) === entry.salt, "its terms and answers are not the ones that were fixed"],
    [
      (witnessed.terms ?? binding.terms) === binding.terms && !witnessed.switched,
      "the lots, reserves or rules are not the ones announced",
    ],
    [binding.replies.every(isHers), "an answer is recorded that is not the one that you sent"],
    [(witnessed.lodged ?? binding.lodged) === binding.lodged, "the bids that counted are not the ones that you saved"],
    [
      (witnessed.handicap ?? binding.handicap ?? 0) === (binding.handicap ?? 0),
      "your handicap is not the one announced",
    ],
    [Boolean(binding.stopped) === (gap !== undefined), "it does not say truly whether the search stopped early"],
    [!binding.stopped || mayStop || accepted, "the search stopped early, which the terms did not allow"],
    [
      !accepted || !unbroken || Boolean(timeLimit),
      "the search was stopped, and you were not told that its time ran out",
    ],
  ];
}

/** What is checked alike in a sale and a tender. `entryHash` is that of her entry. */
export function commonChecks(
  receipt: AnyReceipt,
  witnessed: Witnessed,
  { entryHash, missedDraw }: { entryHash: string; missedDraw: boolean },
): Check[] {
  const { opening, seat, payment = "vcg", currency = null } = receipt;
  const { secret, commitment, solutionHash, nonces } = opening;
  return [
    [(witnessed.commitment ?? commitment) === commitment, "the commitment is not the one announced"],
    [(witnessed.payment ?? payment) === payment, "the rules are not the ones announced"],
    [witnessed.currency === undefined || witnessed.currency === currency, "the currency is not the one announced"],
    [commitmentTo(secret) === commitment, "the secret does not match the commitment"],
    [entryHash === opening.entryHashes[seat], "your bundles are not the ones that were fixed"],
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
    ...bindingChecks(receipt, witnessed),
  ];
}
