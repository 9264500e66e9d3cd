import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { listOf, timesName } from "../../../shared/basics/text.js";
import { money } from "../../../shared/money/money.js";
import { Card, Notice, Scroll } from "../common/layout.js";
import { PriceBoard, type PricedLot } from "../common/prices.js";
import { BidsInWords } from "./read-back.js";
import type { SeatProps } from "./seat-props.js";
import { StepCard } from "./step-card.js";
import { biddingName, type StepTerms, stepTerms } from "./step-terms.js";
import { CAN_LEAVE, StayHere } from "./waiting.js";
import type { Answered } from "./worker-messages.js";

function unitsIn({ items, counts }: Answered, item: number): number {
  const at = items.indexOf(item);
  return at < 0 ? 0 : (counts?.[at] ?? 1);
}

export function pricedLots({ lots }: StepTerms, answer: Answered, earlier?: Answered): PricedLot[] {
  return lots.map(({ item, name, supply }, at) => ({
    name,
    supply,
    price: answer.prices[at],
    before: earlier?.prices[at],
    wanted: unitsIn(answer, item),
  }));
}

export function AnswerLog({ auction, view, seat }: SeatProps): JSX.Element {
  if (seat.answers.length === 0) return <p class="empty">No answer has been sent yet.</p>;
  return (
    <Scroll label="Your latest answers">
      <ul class="rows small">
        {seat.answers.map(({ round, items, counts, value, byHand }, at) => (
          <li key={seat.answers.length - at}>
            <span>
              <span class="muted">Round {round}:</span> {byHand ? "you chose" : "asked for"}{" "}
              {listOf(items.map((item, place) => timesName(biddingName(auction, view, item), counts?.[place] ?? 1))) ||
                "nothing"}
            </span>
            {items.length > 0 && <span class="figure">bid {money(value, auction.currency)}</span>}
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
    [auction.k, view.interest?.join(), view.merged?.join(";"), view.lodged, seat.valuation],
  );
  const [latest, earlier] = seat.answers;
  const lots = latest && terms ? pricedLots(terms, latest, earlier) : [];
  const active = !view.lodged && seat.valuation !== null && view.frozen.length === 0;
  return (
    <>
      {seat.step && terms ? (
        <StepCard auction={auction} step={seat.step} terms={terms} seat={seat} />
      ) : (
        <Card title={view.phase === "bidding" ? "Bidding" : "Deciding"} featured>
          <p class="pulse">
            {view.phase === "bidding"
              ? "The server is trying out prices, to learn who should get what."
              : "The bidding is over, and the winners are being decided."}
          </p>
          {view.lodged && <Notice>{CAN_LEAVE}</Notice>}
          {view.lodgement && <BidsInWords auction={auction} spec={view.lodgement.valuation} label="Your saved bids" />}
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
