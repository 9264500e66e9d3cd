import type { Summary } from "../../shared/protocol/views.js";
import type { Store, StoredEntry } from "./store.js";

/** For auctions that need not outlive the process. */
export class MemoryStore implements Store {
  readonly healthy = true;
  private readonly journals = new Map<string, StoredEntry[]>();
  private readonly summaries = new Map<string, Summary>();

  async append(auction: string, entry: StoredEntry, summary?: Summary): Promise<void> {
    if (!this.journals.get(auction)?.push(entry)) this.journals.set(auction, [entry]);
    if (summary) this.summaries.set(auction, summary);
  }

  async read(auction: string, without: readonly string[] = []): Promise<unknown[]> {
    return (this.journals.get(auction) ?? []).filter(({ type }) => !without.includes(type));
  }

  async list(): Promise<Summary[]> {
    return [...this.summaries.values()].reverse();
  }

  async close(): Promise<void> {}
}
