import { rulesOf } from "../mechanisms/registry.js";
import { billed, decimalsOf } from "../money/money.js";
import type { Receipt } from "../protocol/result.js";
import { commitmentTo, drawSeedOf, entryHashOf, solutionHashOf } from "./commitments.js";
import type { Check, Witnessed } from "./witness.js";

function hashChecks(receipt: Receipt, witnessed: Witnessed): Check[] {
  const { opening, seat, entry, k, mechanism, charge, payment = "vcg", result } = receipt;
  const { secret, commitment, solutionHash, nonces } = opening;
  const missedDraw = result.frozen.some(({ stage }) => stage !== "settling") && nonces[seat] === "";
  return [
    [(witnessed.commitment ?? commitment) === commitment, "the commitment is not the one announced"],
    [(witnessed.k ?? k) === k, "k is not the one announced"],
    [
      (witnessed.mechanism ?? mechanism) === mechanism &&
        (witnessed.charge ?? charge) === charge &&
        (witnessed.payment ?? payment) === payment,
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

function owesCheck({ result, currency }: Receipt): Check {
  const { payment, owes = payment } = result;
  const rounding = currency === undefined ? 0 : 0.5 / 10 ** decimalsOf(currency);
  return [
    Math.abs(owes - payment) <= rounding + 2e-6 + 1e-13 * payment || owes === billed(result, currency),
    "what you owe is not your payment, rounded",
  ];
}

/** Checks the commitment, her draw and her payment arithmetic. Returns the faults: none if all is well. */
export function checkReceipt(receipt: Receipt, witnessed: Witnessed = {}): string[] {
  return [...hashChecks(receipt, witnessed), owesCheck(receipt), ...rulesOf(receipt).checkReceipt(receipt, witnessed)]
    .filter(([holds]) => !holds)
    .map(([, fault]) => fault);
}
