import type { JSX } from "preact";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { BidderView } from "../../../shared/protocol/views.js";
import { Button, Toggle } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice, Pill } from "../common/layout.js";
import { isKeeping } from "../common/storage.js";
import { Catalogue } from "./catalogue.js";
import { BidsInWords } from "./read-back.js";
import { Acknowledged } from "./sealed.js";
import type { SeatProps } from "./seat-props.js";
import { OwnLink } from "./way-back.js";
import { mustBeOpen, whoReadsBids } from "./who-bids.js";

export const CAN_LEAVE =
  "The server bids for you. You can close this page, and open your link again to see the result.";

export const WITHDRAW_QUESTION = "Withdraw all your bids? You will win nothing unless you bid again.";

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

function Saved({
  auction,
  view,
  address,
  seat,
  form,
  lodgement,
}: SeatProps & { lodgement: NonNullable<BidderView["lodgement"]> }): JSX.Element {
  const change = (): void => {
    form.openLodged();
    seat.setChanging(true);
  };
  const withdraw = (): void => {
    if (!confirm(WITHDRAW_QUESTION)) return;
    form.openLodged();
    seat.withdraw();
  };
  return (
    <>
      <Card title="Your bids are saved" featured aside={<Pill tone="good">✓ On the server</Pill>}>
        <Notice>{CAN_LEAVE}</Notice>
        <BidsInWords auction={auction} spec={lodgement.valuation} label="Your saved bids" warns />
        <div class="row apart">
          <Button onClick={change}>Change my bids</Button>
          <Button look="danger" onClick={withdraw}>
            Withdraw my bids
          </Button>
        </div>
        <p class="muted small">
          {lodgement.keep && "They will also be used if the host reruns this auction. "}
          {whoReadsBids(auction.settings)}
        </p>
        <Acknowledged acknowledgement={view.acknowledgement} id={auction.id} />
      </Card>
      <OwnLink address={address} auction={auction} mail={view.mail} />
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
      {valuation && <BidsInWords auction={auction} spec={valuation} label="What this page will bid" warns />}
      <div>
        <Button onClick={seat.withdraw}>Change my bids</Button>
      </div>
      <Fold title="Need to leave?">
        <p>Save your bids with the server, and it bids for you. {whoReadsBids(auction.settings)}</p>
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
      <Catalogue auction={props.auction} unbid={props.view.unbid} />
    </>
  );
}
