import { takesSealedSeats } from "../../shared/mechanisms/registry.js";
import { isSealed } from "../../shared/model/seats.js";
import { protocolNeededBy } from "../../shared/protocol/features.js";
import { JOURNAL_FORMAT, type Store } from "../store/store.js";
import type { Activity } from "./activity.js";
import { invitationAfter } from "./join-code.js";
import type { JournalEntry } from "./journal.js";
import type { AuctionState } from "./state.js";

/** Whether a server of the release before could run the auction wrongly from this entry on. */
function needsLatestFormat({ created }: AuctionState, entry: JournalEntry): boolean {
  const seats = "seats" in entry ? entry.seats : entry.type === "started" ? entry.terms.seats : [];
  return (
    entry.type === "fixed" ||
    protocolNeededBy(created) > 2 ||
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
