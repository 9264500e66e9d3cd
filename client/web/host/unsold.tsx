import type { JSX } from "preact";
import { unsoldByReason } from "../../../shared/explain.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import { counted, listOf } from "../../../shared/text.js";
import { Card } from "../common/layout.js";
import { extentOfNames } from "../common/lots.js";

export function UnsoldCard({ unsold }: Pick<AuctionResult, "unsold">): JSX.Element {
  return (
    <Card title="Left over">
      {unsold.length === 0 && <p class="empty">Every lot found an owner.</p>}
      {unsoldByReason(unsold).map(({ items, why }) => (
        <p key={why}>
          <strong>{extentOfNames(items)}</strong>, because {why}:{" "}
          <span class="muted">{listOf(counted(items), 100)}.</span>
        </p>
      ))}
    </Card>
  );
}
