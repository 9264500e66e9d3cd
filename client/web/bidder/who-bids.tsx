import type { JSX } from "preact";
import { isForReal } from "../../../shared/protocol/purposes.js";
import type { Settings } from "../../../shared/protocol/settings.js";
import { Choices, Toggle } from "../common/controls.js";
import { Card } from "../common/layout.js";
import type { Draft } from "./draft.js";
import { whoCanRead } from "./sealed.js";
import type { SeatProps } from "./seat-props.js";

const WHO_CAN_READ =
  "Saved bids can be read by whoever runs the server, and by whoever has a link to your seat, which the host can get. Other bidders cannot read them.";

export const whoReadsBids = ({ sealed }: Settings): string => (sealed ? whoCanRead("bids", "host") : WHO_CAN_READ);

/** People bid over days, and are not expected to be there at the end. */
export function isUnattended(settings: Settings): boolean {
  return settings.closesAt !== undefined || Boolean(settings.sealed) || isForReal(settings);
}

export function privacyOf({ privacy }: Draft, settings: Settings): NonNullable<Draft["privacy"]> {
  if (settings.sealed) return "lodged";
  return privacy ?? (isUnattended(settings) ? "lodged" : "private");
}

export function mustBeOpen({ closesAt }: Settings): string {
  return `If this page is not open when ${closesAt ? "the bidding closes" : "the auction starts"}, no bid is made for you and you win nothing.`;
}

const LODGED = {
  value: "lodged",
  title: "The server bids for me",
  notes: ["Your bids are saved there, and you can close this page.", WHO_CAN_READ],
} as const;

const PRIVATE = {
  value: "private",
  title: "This page bids for me",
  notes: [
    "Your amounts stay on this device, which sends bids only as the auction asks for them.",
    "You must keep the page open until the result.",
  ],
} as const;

export function WhoBids({ auction: { settings }, form: { draft, change } }: SeatProps): JSX.Element {
  const privacy = privacyOf(draft, settings);
  const rerun = (
    <Toggle checked={draft.keep} onChange={(keep) => change({ keep })}>
      Use these bids again if the host reruns this auction, even under other rules
    </Toggle>
  );
  if (settings.sealed)
    return (
      <>
        <p class="muted small">{whoReadsBids(settings)}</p>
        {rerun}
      </>
    );
  return (
    <Card title="Who bids for you?">
      <Choices
        label="Choose where your bids are kept"
        value={privacy}
        options={isUnattended(settings) ? [LODGED, PRIVATE] : [PRIVATE, LODGED]}
        onChange={(chosen) => change({ privacy: chosen })}
      />
      {privacy === "lodged" && rerun}
    </Card>
  );
}
