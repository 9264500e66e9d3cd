import type { JSX } from "preact";
import { count, counted, listOf } from "../../../shared/basics/text.js";
import { type Item, unitCount } from "../../../shared/protocol/market.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import { unsoldByReason } from "../../../shared/words/explain.js";
import { Card } from "./layout.js";

export function UnsoldCard({
  items: lots,
  unsold,
}: Pick<AuctionResult, "unsold"> & { items: readonly Item[] }): JSX.Element {
  const noun = unitCount(lots) > lots.length ? "unit" : "lot";
  return (
    <Card title="Left over">
      {unsold.length === 0 && <p class="empty">Every lot found an owner.</p>}
      {unsoldByReason(unsold).map(({ items, why }) => (
        <p key={why}>
          <strong>{count(items.length, noun)}</strong>, because {why}:{" "}
          <span class="muted">{listOf(counted(items), 100)}.</span>
        </p>
      ))}
    </Card>
  );
}
