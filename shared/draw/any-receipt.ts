import { type AnyReceipt, isTender } from "../protocol/tender-result.js";
import { checkTenderReceipt } from "../tenders/receipt.js";
import { checkReceipt } from "./receipt.js";

/** The faults that a receipt shows by itself. */
export function checkAnyReceipt(receipt: AnyReceipt): string[] {
  return isTender(receipt) ? checkTenderReceipt(receipt) : checkReceipt(receipt);
}
