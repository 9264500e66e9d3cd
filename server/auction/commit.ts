import type { JournalEntry } from "./journal.js";

/** Runs a change in its turn. The change checks itself against the state, and says what to save for it. */
export type Commit = <T>(change: () => { entry?: JournalEntry; result: T }) => Promise<T>;
