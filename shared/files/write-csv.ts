import Papa from "papaparse";
import type { AuctionResult } from "../protocol/result.js";
import { counted } from "../text.js";

/** CSV that a spreadsheet opens as it is: marked as UTF-8, with text that looks like a formula kept as text. */
export function toCsv(header: string[], rows: (string | number | null)[][]): string {
  return `\ufeff${Papa.unparse([header, ...rows], { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}

export function resultCsv({ bidders }: AuctionResult): string {
  return toCsv(
    ["Bidder", "Items", "Value", "Payment", "Share", "VCG payment", "Frozen"],
    bidders.map(({ name, items, value, payment, share, vcgPayment, frozen }) => [
      name,
      counted(items).join("; "),
      value,
      payment,
      share,
      vcgPayment,
      frozen.map(({ stage, reason }) => `${stage}: ${reason}`).join("; "),
    ]),
  );
}
