import { ascending } from "../../../shared/bundles/bundles.js";
import type { Change } from "../../../shared/protocol/changes.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { touching } from "../../../shared/valuations/carry.js";
import { blankDraft, type Draft, lotsTyped, upgraded, withoutPackage } from "./draft.js";
import { afterEdits } from "./kept-seat.js";

type Catalogue = Pick<Announcement, "id" | "items" | "edits">;

/** The draft numbers the lots, so it must follow each edit of them. A package that has lost a lot is dropped whole. */
export function carriedDraft(stored: Draft, { id, items, edits = [] }: Catalogue): Draft {
  const draft = upgraded(stored);
  const { basis } = draft;
  if (basis?.auction === id && basis.revision === edits.length) return draft;
  const lots = items.map(({ name }) => name);
  const now = { auction: id, revision: edits.length, lots };
  // Without the old names, nothing says which lot a number meant before an edit.
  if (!basis) return { ...(edits.length > 0 ? blankDraft() : draft), basis: now };

  // A rerun counts its edits from 0.
  const missed = edits.slice(basis.auction === id ? basis.revision : 0);
  const typed = [...lotsTyped(draft)];
  const news: Change[] = [...draft.news];
  let names: (string | undefined)[] = basis.lots;
  for (const edit of missed) {
    news.push(
      ...touching(
        edit,
        typed.flatMap((item) => names[item] ?? []),
      ),
    );
    const fates = new Map<string | undefined, string | undefined>();
    for (const change of edit) {
      if (change.kind === "renamed") fates.set(change.lot, change.to);
      if (change.kind === "removed") fates.set(change.lot, undefined);
    }
    names = names.map((name) => (fates.has(name) ? fates.get(name) : name));
  }
  const numbers = new Map<string | undefined, number>(lots.map((name, item) => [name, item]));
  const moved = (item: number): number | undefined => numbers.get(names[item]);
  for (const lot of typed.flatMap((item) => names[item] ?? []))
    if (!numbers.has(lot)) news.push({ kind: "removed", lot });
  const renumbered = <T>(record: Record<number, T> = {}): Record<number, T> =>
    Object.fromEntries(
      Object.entries(record).flatMap(([item, entry]) => {
        const to = moved(Number(item));
        return to === undefined ? [] : [[to, entry]];
      }),
    );

  let { packages } = draft;
  for (let at = packages.length - 1; at >= 0; at--)
    if (packages[at].items.some((item) => moved(item) === undefined)) packages = withoutPackage(packages, at);
  packages = packages.map((entry) => ({
    ...entry,
    items: ascending(entry.items.flatMap((item) => moved(item) ?? [])),
    counts: renumbered(entry.counts),
  }));

  const [values, counts] = [renumbered(draft.values), renumbered(draft.counts)];
  // A lot that was single when she valued it may now have several units.
  for (const [item, lot] of items.entries()) if (values[item] && quantityOf(lot) > 1) counts[item] ??= "1";
  const filed = afterEdits(draft.file?.valuation ?? null, missed);
  return {
    ...draft,
    values,
    counts,
    further: renumbered(draft.further),
    eitherOr: draft.eitherOr.map((group) => ascending(group.flatMap((item) => moved(item) ?? []))),
    packages,
    file: draft.file && filed && { ...draft.file, valuation: filed },
    dealt: JSON.stringify(afterEdits(JSON.parse(draft.dealt), missed)),
    basis: now,
    news,
  };
}
