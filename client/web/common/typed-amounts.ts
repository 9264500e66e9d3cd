import { readAmount } from "../../../shared/files/numbers.js";
import { sentence } from "./api.js";

/** Reads the numbers of one form, and gathers what is wrong with them by field. */
export class TypedAmounts<Field = string> {
  readonly faults = new Map<Field, string>();
  /** The fields whose only fault is that they are still empty. */
  readonly unanswered = new Set<Field>();

  /** An empty field is 0. */
  read(field: Field, text = ""): number {
    try {
      return text.trim() === "" ? 0 : readAmount(text);
    } catch (error) {
      this.faults.set(field, sentence(error));
      return 0;
    }
  }

  /** A whole number from 1 to `most`, or 0 with a fault. A count has no decimals, so "2,000" is not ambiguous. */
  count(field: Field, text: string, most = Number.MAX_SAFE_INTEGER): number {
    const digits = text.normalize("NFKC").trim();
    const number = /^(\d+|[1-9]\d{0,2}([,. '’]\d{3})+)$/.test(digits) ? Number(digits.replace(/\D/g, "")) : 0;
    this.require(field, digits, "Say how many.");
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
