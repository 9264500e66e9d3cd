import { rulesOf } from "../mechanisms/registry.js";
import { billed, billedUp, decimalsOf } from "../money/money.js";
import type { Receipt } from "../protocol/result.js";
import { entryHashOf } from "./commitments.js";
import { commonChecks } from "./receipt-checks.js";
import { type Check, faultsAmong, type Witnessed } from "./witness.js";

function rulesChecks({ k, mechanism, charge }: Receipt, witnessed: Witnessed): Check[] {
  return [
    [(witnessed.k ?? k) === k, "k is not the one announced"],
    [
      (witnessed.mechanism ?? mechanism) === mechanism && (witnessed.charge ?? charge) === charge,
      "the rules are not the ones announced",
    ],
  ];
}

function owesCheck({ result, currency, payment: rule }: Receipt): Check {
  const { payment, owes = payment } = result;
  const rounding = currency === undefined ? 0 : 0.5 / 10 ** decimalsOf(currency);
  return [
    Math.abs(owes - payment) <= rounding + 2e-6 + 1e-13 * payment ||
      owes === billed(result, currency) ||
      (rule === "core" && owes === billedUp(result, currency)),
    "what you owe is not your payment, rounded",
  ];
}

/** Checks the commitment, her draw and her payment arithmetic. Returns the faults: none if all is well. */
export function checkReceipt(receipt: Receipt, witnessed: Witnessed = {}): string[] {
  const { seat, entry, result, opening } = receipt;
  const missedDraw = result.frozen.some(({ stage }) => stage !== "settling") && opening.nonces[seat] === "";
  return faultsAmong([
    ...commonChecks(receipt, witnessed, { entryHash: entryHashOf(seat, entry), missedDraw }),
    ...rulesChecks(receipt, witnessed),
    owesCheck(receipt),
    ...rulesOf(receipt).checkReceipt(receipt, witnessed),
  ]);
}
