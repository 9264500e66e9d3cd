import { readAmount, wholeNumberOf } from "../../../shared/money/amounts.js";
import { OneCurrency } from "../../../shared/money/currency-signs.js";
import { sentence } from "./api.js";

/** Reads the numbers of one form, and gathers what is wrong with them by field. */
export class TypedAmounts<Field = string> {
  readonly faults = new Map<Field, string>();
  /** The fields whose only fault is that they are still empty. */
  readonly unanswered = new Set<Field>();
  private readonly currency: OneCurrency;

  /** With the auction's `currency`, an amount that names another is at fault. */
  constructor(currency?: string) {
    this.currency = new OneCurrency(currency);
  }

  /** An empty field is 0. */
  read(field: Field, text = ""): number {
    try {
      return text.trim() === "" ? 0 : readAmount(text, { currency: this.currency });
    } catch (error) {
      this.faults.set(field, sentence(error));
      return 0;
    }
  }

  /** A whole number from 1 to `most`, or 0 with a fault. */
  count(field: Field, text: string, most = Number.MAX_SAFE_INTEGER): number {
    const number = wholeNumberOf(text) ?? 0;
    this.require(field, text, "Say how many.");
    this.insist(field, number >= 1, "This must be a whole number, at least 1.");
    this.insist(field, number <= most, `This can be at most ${most.toLocaleString("en")}.`);
    return number <= most ? number : 0;
  }

  require(field: Field, text: string, fault: string): void {
    if (text.trim() !== "") return;
    this.insist(field, false, fault);
    this.unanswered.add(field);
  }

  insist(field: Field, holds: boolean, fault: string): void {
    if (!holds && !this.faults.has(field)) this.faults.set(field, fault);
  }
}

/** A number as text that reads back as the same number: "1.234" would be ambiguous. */
export function typed(amount = 0): string {
  return amount === 0 ? "" : String(amount).replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0");
}
