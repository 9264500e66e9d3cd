import { isUnfinished, type Summary } from "../../../shared/protocol/views.js";
import type { Invitation } from "../store.js";
import { summaryText } from "./summaries.js";

/** The columns of lotwise_auctions that follow from the journal, in the order of `listingRow`. */
export const LISTING = "id, unfinished, series, join_code, join_token, summary, format";

export function listingRow(id: string, summary: Summary, format: number, invitation?: Invitation): unknown[] {
  const { series = id } = summary;
  return [id, isUnfinished(summary), series, invitation?.code, invitation?.token, summaryText(summary), format];
}

/** The database moves the mark to the second column once an auction needs more than the base format. */
export const UNFINISHED = "(unfinished OR unfinished_later)";

/** Turns rows into one array for each column, which `unnest` turns back: one statement then takes any number of rows. */
export function columnsOf(rows: readonly unknown[][], width: number): unknown[][] {
  return Array.from({ length: width }, (_, column) => rows.map((row) => row[column] ?? null));
}

/** A statement is sent once it has this much text. */
export const BATCH_CHARACTERS = 4_000_000;
