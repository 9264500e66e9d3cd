import { takesSealedSeats } from "../../shared/mechanisms/registry.js";
import { isSealed } from "../../shared/model/seats.js";
import { protocolNeededBy } from "../../shared/protocol/features.js";
import { JOURNAL_FORMAT, type Store } from "../store/store.js";
import type { Activity } from "./activity.js";
import { invitationAfter } from "./join-code.js";
import type { JournalEntry } from "./journal.js";
import type { AuctionState } from "./state.js";

const LATEST_ENTRIES: JournalEntry["type"][] = [
  "fixed",
  "organiser",
  "logo",
  "posting",
  "debrief-shown",
  "mail",
  "mailed",
];

/** Whether a server of the release before could run the auction wrongly from this entry on. */
function needsLatestFormat({ created }: AuctionState, entry: JournalEntry): boolean {
  const seats = "seats" in entry ? entry.seats : entry.type === "started" ? entry.terms.seats : [];
  const { items = [] } = entry.type === "created" ? entry : entry.type === "edited" ? entry.catalogue : {};
  return (
    LATEST_ENTRIES.includes(entry.type) ||
    protocolNeededBy(created) > 2 ||
    Boolean(created.organiser ?? created.demo) ||
    items.some(({ category, number }) => category ?? number) ||
    seats.some((seat) => "email" in seat && seat.email) ||
    (takesSealedSeats(created.settings) && seats.some(isSealed))
  );
}

/** Saves an entry that has not been applied yet, with all that the store keeps beside the journal. */
export async function saveEntry(
  { store, activity }: { store: Store; activity: Activity },
  state: AuctionState,
  entry: JournalEntry,
  photosFrom?: string,
): Promise<void> {
  const began = performance.now();
  const summary = state.summaryAfter(entry);
  try {
    await store.append(state.id, entry, summary, {
      ...(summary && { invitation: invitationAfter(state, entry), photosFrom }),
      ...(needsLatestFormat(state, entry) && { format: JOURNAL_FORMAT }),
    });
  } catch (error) {
    activity.emit("save-failed");
    throw error;
  }
  activity.emit("saved", (performance.now() - began) / 1000);
}
