import { isSealed } from "../../shared/model/seats.js";
import { protocolNeededBy } from "../../shared/protocol/features.js";
import type { AnyTranscript, Economy } from "../../shared/protocol/transcript.js";
import { has } from "../../shared/protocol/versions.js";
import type { BidBook } from "../mechanism/bids/bid-book.js";
import { beats, packingOf } from "../mechanism/bids/solution.js";
import { subjectOf } from "../mechanism/lp/certificate.js";
import { insist } from "../mechanism/ports/refusal.js";

// The checks that only older transcripts need. shared/protocol/versions.ts says which rules each version has.

/** An older version is audited more coarsely, so its label must not cover anything that came later. */
export function checkVersionLabel({ version, terms, economies, decisions }: AnyTranscript): void {
  const usesVersion3 =
    decisions || terms.sellsAtReserve || terms.seats.some(isSealed) || economies.some(({ estimate }) => estimate);
  const usesVersion2 =
    terms.merged ||
    economies.some(
      ({ bound, branches, discounts, witness }) => bound !== undefined || branches || discounts || witness,
    );
  insist(
    protocolNeededBy(terms) <= version &&
      (has(version, "sealedSeats") || !usesVersion3) &&
      (has(version, "fullProofs") || !usesVersion2),
    `it is marked as version ${version}, but holds what that version did not have`,
  );
}

/**
 * Version 2 did not record that the host accepted a stop. But even a search that had no time began from the main
 * economy's allocation, and packed some bid if there was one. Refuses a stop with less, and says what stays open.
 */
export function judgeOldStop(book: BidBook, main: Economy, stopped: readonly Economy[]): string {
  for (const economy of stopped.filter(({ discounts }) => !discounts)) {
    const takesPart = ({ seat }: { seat: number }): boolean => seat !== economy.without;
    const found = packingOf(book, economy);
    insist(
      !beats(packingOf(book, main).filter(takesPart), found) && (found.length > 0 || !book.columns.some(takesPart)),
      `the search of ${subjectOf(book, economy)} is said to have stopped early with less than any search starts from`,
    );
  }
  return (
    "A search stopped earlier than the terms allow by themselves. A transcript of version 2 does not record whether " +
    "its time had run out and the host accepted that, so this audit cannot tell whether the stop was warranted."
  );
}
