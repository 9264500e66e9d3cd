import { AMOUNTS } from "../../shared/basics/tolerances.js";
import type { BiddingRecord, Economy } from "../../shared/protocol/transcript.js";
import { has } from "../../shared/protocol/versions.js";
import type { BidBook } from "../mechanism/bids/bid-book.js";
import { discountedValue, packingOf } from "../mechanism/bids/solution.js";
import { subjectOf } from "../mechanism/lp/certificate.js";
import { insist } from "../mechanism/ports/refusal.js";
import { judgeOldStop } from "./old-versions.js";

/** Checks that each early stop was allowed by the terms, or accepted by the host. Returns what cannot be told. */
export function checkStops(book: BidBook, economies: readonly Economy[], { decisions = [] }: BiddingRecord): string[] {
  const { gap = 0, acceptBest } = book.terms.settings;
  const beyondGap = economies.filter((economy) => {
    const { bound, discounts } = economy;
    if (bound === undefined) return false;
    const value = discountedValue(packingOf(book, economy), discounts);
    return (
      bound - value >
      gap * Math.max(bound, -value) * (1 + 1e3 * AMOUNTS.stated) + (gap && AMOUNTS.stated * Math.abs(bound))
    );
  });
  if (beyondGap.length === 0 || acceptBest || decisions.some(({ kind }) => kind === "accepted")) return [];
  if (!has(book.version, "warrants")) return [judgeOldStop(book, economies[0], beyondGap)];
  insist(
    false,
    `the search of ${subjectOf(book, beyondGap[0])} stopped early, which the terms did not allow and the host did not accept`,
  );
}
