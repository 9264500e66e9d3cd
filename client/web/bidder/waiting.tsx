import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { BidderView } from "../../../shared/protocol/views.js";
import { Button, Toggle } from "../common/controls.js";
import { Card, Notice, Pill } from "../common/layout.js";
import { isKeeping } from "../common/storage.js";
import { Catalogue } from "./catalogue.js";
import { Fold } from "./fold.js";
import { BidsInWords } from "./read-back.js";
import type { SeatProps } from "./seat-props.js";
import { mustBeOpen, WHO_CAN_READ } from "./who-bids.js";

export const CAN_LEAVE =
  "The server bids for you. You can close this page, and open your link again to see the result.";

export function StayHere({ auction: { settings }, view, seat }: SeatProps): JSX.Element {
  return (
    <>
      <Notice tone="warning">
        <strong>Keep this page open</strong> and your screen on: it does your bidding.{" "}
        {view.phase === "lobby" && `No bid has been sent yet. ${mustBeOpen(settings)} `}
        {isKeeping() ? "A reload loses nothing." : "This browser stores nothing, so do not reload."}{" "}
        {rulesOf(settings).cautions(settings).offline}
      </Notice>
      <Toggle checked={seat.stepMode} onChange={seat.setStepMode}>
        Let me approve each answer
      </Toggle>
    </>
  );
}

function OwnLink(): JSX.Element {
  const [copied, setCopied] = useState(false);
  const copy = (): void =>
    void navigator.clipboard.writeText(location.href).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  return (
    <Card title="Your way back">
      <p>This link opens your seat on any device. Bookmark it or send it to yourself, and show it to nobody else.</p>
      <div class="with-button">
        <input
          type="text"
          readOnly
          aria-label="Your private link"
          value={location.href}
          onFocus={(event) => event.currentTarget.select()}
        />
        {isSecureContext && <Button onClick={copy}>{copied ? "Copied" : "Copy"}</Button>}
      </div>
    </Card>
  );
}

function Saved({
  auction,
  seat,
  form,
  lodgement,
}: SeatProps & { lodgement: NonNullable<BidderView["lodgement"]> }): JSX.Element {
  const change = (): void => {
    form.openLodged();
    seat.setChanging(true);
  };
  const withdraw = (): void => {
    if (!confirm("Withdraw all your bids? You will win nothing unless you bid again.")) return;
    form.openLodged();
    seat.withdraw();
  };
  return (
    <>
      <Card title="Your bids are saved" featured aside={<Pill tone="good">✓ On the server</Pill>}>
        <Notice>{CAN_LEAVE}</Notice>
        <BidsInWords auction={auction} spec={lodgement.valuation} label="Your saved bids" />
        <div class="row apart">
          <Button onClick={change}>Change my bids</Button>
          <Button look="danger" onClick={withdraw}>
            Withdraw my bids
          </Button>
        </div>
        <p class="muted small">
          {lodgement.keep && "They will also be used if the host reruns this auction. "}
          {WHO_CAN_READ}
        </p>
      </Card>
      <OwnLink />
    </>
  );
}

function Ready(props: SeatProps): JSX.Element {
  const { auction, view, seat, form } = props;
  const { valuation } = seat;
  const handOver = (): void => {
    form.change({ privacy: "lodged" });
    if (valuation) seat.lodge(valuation, false);
  };
  return (
    <Card title={view.ready ? "You are ready" : "Telling the host…"} featured>
      <p class="pulse">Waiting for the {auction.settings.closesAt ? "closing time" : "auction to start"}.</p>
      <StayHere {...props} />
      {valuation && <BidsInWords auction={auction} spec={valuation} label="What this page will bid" />}
      <div>
        <Button onClick={seat.withdraw}>Change my bids</Button>
      </div>
      <Fold title="Need to leave?">
        <p>Save your bids with the server, and it bids for you. {WHO_CAN_READ}</p>
        <div>
          <Button onClick={handOver}>{seat.saving ? "Saving…" : "Save my bids"}</Button>
        </div>
      </Fold>
    </Card>
  );
}

export function Waiting(props: SeatProps): JSX.Element {
  const { lodgement } = props.view;
  return (
    <>
      {lodgement ? <Saved {...props} lodgement={lodgement} /> : <Ready {...props} />}
      <Catalogue auction={props.auction} />
    </>
  );
}
