import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { amount, listOf, timesName } from "../../../shared/text.js";
import { Button, Toggle } from "../common/controls.js";
import { Card, Notice, Scroll } from "../common/layout.js";
import { PriceBoard } from "../common/prices.js";
import { isKeeping } from "../common/storage.js";
import { StepCard } from "./step-card.js";
import { stepTerms } from "./step-terms.js";
import type { SeatControl } from "./use-seat.js";
import type { Answered } from "./worker-messages.js";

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

function unitsIn({ items, counts }: Answered, item: number): number {
  const at = items.indexOf(item);
  return at < 0 ? 0 : (counts?.[at] ?? 1);
}

export function AnswerLog({ auction, seat }: SeatProps): JSX.Element {
  if (seat.answers.length === 0) return <p class="empty">Nothing has been asked of you yet.</p>;
  return (
    <Scroll label="Your latest answers">
      <ul class="rows small">
        {seat.answers.map(({ round, items, counts, value, byHand }, at) => (
          <li key={seat.answers.length - at}>
            <span>
              <span class="muted">Round {round}:</span> {byHand ? "you chose" : "asked for"}{" "}
              {listOf(items.map((item, place) => timesName(auction.items[item].name, counts?.[place] ?? 1))) ||
                "nothing"}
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
  const terms = useMemo(
    () => (seat.valuation && !view.lodged ? stepTerms(auction, view, seat.valuation) : undefined),
    // Each message brings new copies of the auction and the view, and a valuation's tables are slow to build.
    [auction.k, view.interest?.join(), view.lodged, seat.valuation],
  );
  const [latest, earlier] = seat.answers;
  const lots = (latest && terms ? terms.lots : []).map(({ item, name, supply }, at) => ({
    name,
    supply,
    price: latest.prices[at],
    before: earlier?.prices[at],
    wanted: unitsIn(latest, item),
  }));
  const active = !view.lodged && seat.valuation !== null;
  return (
    <>
      {seat.step && terms ? (
        <StepCard auction={auction} step={seat.step} terms={terms} seat={seat} />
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
