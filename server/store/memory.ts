import { isUnfinished, type Summary } from "../../shared/protocol/views.js";
import { type Extras, type Page, pageOf, type Selection, type Store, type StoredEntry } from "./store.js";

/** For auctions that need not outlive the process. */
export class MemoryStore implements Store {
  readonly healthy = true;
  private readonly journals = new Map<string, StoredEntry[]>();
  private readonly summaries = new Map<string, { position: number; summary: Summary }>();
  private lastPosition = 0;
  private readonly photos = new Map<string, Map<string, Uint8Array>>();

  async append(auction: string, entry: StoredEntry, summary?: Summary, { photosFrom }: Extras = {}): Promise<void> {
    if (!this.journals.get(auction)?.push(entry)) this.journals.set(auction, [entry]);
    if (summary)
      this.summaries.set(auction, { position: this.summaries.get(auction)?.position ?? ++this.lastPosition, summary });
    if (photosFrom) this.photos.set(auction, new Map(this.photos.get(photosFrom)));
  }

  async read(auction: string, without: readonly string[] = []): Promise<unknown[]> {
    return (this.journals.get(auction) ?? []).filter(({ type }) => !without.includes(type));
  }

  async list(selection?: Selection): Promise<Summary[]> {
    const all = [...this.summaries.values()].map(({ summary }) => summary).reverse();
    if (selection === "unfinished") return all.filter(isUnfinished);
    return selection ? all.filter(({ id, series = id }) => series === selection.series) : all;
  }

  async page(limit: number, before = Infinity): Promise<Page> {
    return pageOf([...this.summaries.values()].filter(({ position }) => position < before).reverse(), limit);
  }

  async putPhoto(auction: string, id: string, bytes: Uint8Array | null): Promise<void> {
    if (bytes) this.photos.set(auction, (this.photos.get(auction) ?? new Map()).set(id, bytes));
    else this.photos.get(auction)?.delete(id);
  }

  async photo(auction: string, id: string): Promise<Uint8Array | undefined> {
    return this.photos.get(auction)?.get(id);
  }

  async erase(auction: string): Promise<void> {
    for (const table of [this.journals, this.summaries, this.photos]) table.delete(auction);
  }

  async close(): Promise<void> {}
}
