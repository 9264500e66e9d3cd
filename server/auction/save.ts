import type { Store } from "../store/store.js";
import type { Activity } from "./activity.js";
import { invitationAfter } from "./join-code.js";
import type { JournalEntry } from "./journal.js";
import type { AuctionState } from "./state.js";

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
    await store.append(state.id, entry, summary, summary && { invitation: invitationAfter(state, entry), photosFrom });
  } catch (error) {
    activity.emit("save-failed");
    throw error;
  }
  activity.emit("saved", (performance.now() - began) / 1000);
}
