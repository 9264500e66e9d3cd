import { readAmount } from "../../../shared/files/numbers.js";
import { sentence } from "./api.js";

/** Reads the numbers of one form, and gathers what is wrong with them by field. */
export class TypedAmounts {
  readonly faults = new Map<string, string>();

  /** An empty field is 0. */
  read(field: string, text = ""): number {
    try {
      return text.trim() === "" ? 0 : readAmount(text);
    } catch (error) {
      this.faults.set(field, sentence(error));
      return 0;
    }
  }

  insist(field: string, holds: boolean, fault: string): void {
    if (!holds && !this.faults.has(field)) this.faults.set(field, fault);
  }
}

/** A number as text that reads back as the same number: "1.234" would be ambiguous. */
export function typed(amount = 0): string {
  return amount === 0 ? "" : String(amount).replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0");
}
