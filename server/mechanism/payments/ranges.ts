import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import { welfareOf } from "../bids/solution.js";
import type { PaymentRule } from "./payment-rule.js";

/** How much better than its allocation an economy's optimum may be. */
function openGapOf(book: BidBook, economy: Economy): number {
  return economy.bound === undefined ? 0 : Math.max(0, economy.bound - welfareOf(book, economy));
}

/** If any search stopped early, the main economy's bound, and the fraction by which its best may fall short. */
export function earlyStopOf(book: BidBook, economies: readonly Economy[]): { bound: number; gap: number } | undefined {
  if (economies.every(({ bound }) => bound === undefined)) return undefined;
  const open = openGapOf(book, economies[0]);
  const best = welfareOf(book, economies[0]);
  return { bound: best + open, gap: open && open / Math.max(best + open, -best) };
}

/**
 * What a finished search would charge a winner if it gave her the same lots. Her VCG payment is V − W + W₋ᵢ, so it
 * falls by at most the main economy's gap, and rises by at most that of the economy without her. She never pays below `least`.
 */
export function paymentRange(
  book: BidBook,
  economies: readonly Economy[],
  rule: PaymentRule,
  seat: number,
  { vcgPayment, value, least }: { vcgPayment: number; value: number; least: number },
): [number, number] {
  const [main] = economies;
  // One who won only through a tie has no economy of her own. The main one's best is without her, and its bound holds.
  const withoutHer = economies.find(({ without }) => without === seat) ?? main;
  const range: [number, number] = [
    Math.min(vcgPayment, Math.max(least, vcgPayment - openGapOf(book, main))),
    Math.min(value, vcgPayment + openGapOf(book, withoutHer)),
  ];
  return rule.rangeOf?.(range, value) ?? range;
}
