import type { JSX } from "preact";
import { range } from "../../../shared/bundles.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { amount } from "../../../shared/text.js";
import { Button, Toggle } from "../common/controls.js";
import { Card, Notice, Scroll } from "../common/layout.js";
import { PriceBoard } from "../common/prices.js";
import { isKeeping } from "../common/storage.js";
import { namesOf, StepCard } from "./step-card.js";
import type { SeatControl } from "./use-seat.js";

export interface SeatProps {
  auction: Announcement;
  view: BidderView;
  seat: SeatControl;
}

function StayHere({ auction: { settings }, seat }: SeatProps): JSX.Element {
  return (
    <>
      <Notice tone="warning">
        <strong>Keep this page open</strong> and your screen on: it does your bidding.{" "}
        {isKeeping() ? "A reload loses nothing." : "This browser stores nothing, so do not reload."}{" "}
        {rulesOf(settings).cautions(settings).offline}
      </Notice>
      <Toggle checked={seat.stepMode} onChange={seat.setStepMode}>
        Let me approve each answer
      </Toggle>
    </>
  );
}

const LODGED =
  "The server has your values and bids for you. You can close this page, and open your link again to see the result.";

export function Waiting(props: SeatProps): JSX.Element {
  const { view, seat } = props;
  const change = (): void => {
    if (
      !view.lodged ||
      confirm("This takes your values back from the server. Nobody bids for you until you confirm them again.")
    )
      seat.withdraw();
  };
  return (
    <Card title={view.ready ? "You are ready" : "Telling the host…"} featured>
      <p class="pulse">Waiting for the auction to start.</p>
      {view.lodged ? <Notice>{LODGED}</Notice> : <StayHere {...props} />}
      <div>
        <Button onClick={change}>Change my values</Button>
      </div>
    </Card>
  );
}

export function AnswerLog({ auction, seat }: SeatProps): JSX.Element {
  if (seat.answers.length === 0) return <p class="empty">Nothing has been asked of you yet.</p>;
  return (
    <Scroll label="Your latest answers">
      <ul class="rows small">
        {seat.answers.map(({ round, items, value, byHand }, at) => (
          <li key={seat.answers.length - at}>
            <span>
              <span class="muted">Round {round}:</span> {byHand ? "you chose" : "asked for"} {namesOf(auction, items)}
            </span>
            {items.length > 0 && <span class="figure">bid {amount(value)}</span>}
          </li>
        ))}
      </ul>
    </Scroll>
  );
}

export function Bidding(props: SeatProps): JSX.Element {
  const { auction, view, seat } = props;
  const priced = view.interest ?? range(auction.items.length);
  const [latest, earlier] = seat.answers;
  const lots = (latest?.prices ?? []).map((price, at) => ({
    name: auction.items[priced[at]].name,
    price,
    before: earlier?.prices[at],
    wanted: latest.items.includes(priced[at]),
  }));
  const active = !view.lodged && seat.valuation !== null;
  return (
    <>
      {seat.step && seat.valuation ? (
        <StepCard auction={auction} step={seat.step} priced={priced} valuation={seat.valuation} seat={seat} />
      ) : (
        <Card title={view.phase === "bidding" ? "Bidding" : "Deciding"} featured>
          <p class="pulse">
            {view.phase === "bidding"
              ? "The auctioneer is trying prices, and waiting for answers."
              : "The bidding is over, and the winners are being decided."}
          </p>
          {view.lodged && <Notice>{LODGED}</Notice>}
          {active && <StayHere {...props} />}
        </Card>
      )}
      {active && (
        <>
          {!seat.step && (
            <Card title="Prices">
              <PriceBoard lots={lots} k={auction.k} />
            </Card>
          )}
          <Card title="What was answered for you">
            <AnswerLog {...props} />
          </Card>
        </>
      )}
    </>
  );
}
