import type { JSX } from "preact";
import { count, listOf } from "../../../shared/basics/text.js";
import { Toggle } from "../common/controls.js";
import { Card, Pill } from "../common/layout.js";
import type { HostProps } from "./hosting.js";

export function UnbidCard({ auction, view: { unbid }, hosting }: HostProps): JSX.Element | null {
  if (!unbid) return null;
  const { items } = auction;
  const { logo: _, ...organiser } = auction.organiser ?? {};
  // After an edit, the new lots arrive a moment before the view that numbers them.
  const names = unbid.flatMap((item) => items[item]?.name ?? []);
  return (
    <Card title="Lots with no bids" aside={<Pill>{`${unbid.length} of ${count(items.length, "lot")}`}</Pill>}>
      <p>
        {unbid.length === items.length ? "No lot has a bid yet." : `${listOf(names, 40) || "Every lot has a bid"}.`}
      </p>
      <Toggle
        checked={organiser.showsUnbid ?? false}
        onChange={(showsUnbid) => hosting.command("/organiser", { ...organiser, showsUnbid })}
      >
        Let bidders see which lots have no bids
      </Toggle>
      <p class="muted small">Nobody sees an amount, so a bid under the reserve counts as a bid here.</p>
    </Card>
  );
}
