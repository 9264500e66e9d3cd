import type { JSX } from "preact";
import { count } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { money, owesOf } from "../../../shared/money/money.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { Button } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice, Stats } from "../common/layout.js";
import { LotView } from "../common/lot-view.js";
import { extentOfNames } from "../common/lots.js";
import { LotTag } from "./draw.js";
import { AnswerLog } from "./live.js";
import { BidsInWords } from "./read-back.js";
import { ReceiptCard } from "./receipt-card.js";
import type { SeatProps } from "./seat-props.js";
import { Slip } from "./slip.js";
import { talliesOf } from "./tallies.js";
import { amountWords } from "./words.js";

type Props = SeatProps & { receipt: Receipt };

/** For a class: what her play really got her, whatever she stated. */
function Profit({ auction, view, receipt }: Props): JSX.Element | null {
  if (!view.dealt) return null;
  const worth = new ValuationLoader(auction.items).load(view.dealt).value(receipt.won);
  const owes = owesOf(receipt.result, receipt);
  const shown = (value: number): string => money(value, receipt.currency);
  return (
    <Notice tone={worth < owes ? "warning" : ""}>
      By the values that you were dealt, your lots are worth {shown(worth)} and you pay {shown(owes)}.{" "}
      <strong>
        Your {worth < owes ? "loss" : "profit"} is {shown(Math.abs(worth - owes))}.
      </strong>
    </Notice>
  );
}

function Lots({ auction, view }: Props): JSX.Element | null {
  const tallies = talliesOf(view);
  if (tallies.length === 0) return null;
  const illustrated = tallies.some(({ item }) => auction.items[item].photo || auction.items[item].description);
  if (illustrated && tallies.every(({ lost }) => lost === 0))
    return (
      <ul class="lot-list">
        {tallies.map(({ item, won }) => (
          <LotView
            key={item}
            auction={auction}
            item={item}
            note={won > 1 ? `${count(won, "unit")} are yours` : "Yours"}
          />
        ))}
      </ul>
    );
  return (
    <ul class="tags">
      {tallies.map((lot) => (
        <LotTag key={lot.item} name={auction.items[lot.item].name} tally={lot} />
      ))}
    </ul>
  );
}

export function Outcome(props: Props): JSX.Element {
  const { auction, view, seat, receipt } = props;
  const { result, currency } = receipt;
  const { items, value, reducedBids } = result;
  const owes = owesOf(result, receipt);
  const hasSlip = items.length > 0 || owes > 0;
  const bids = view.lodgement?.valuation ?? seat.valuation;
  const figures: [string, string][] = [["You pay", money(owes, currency)]];
  if (amountWords(auction.settings).areValues)
    figures.push([
      view.dealt ? "Worth, as you stated" : "Worth to you",
      value === null ? "Not stated" : money(value, currency),
    ]);
  return (
    <>
      <Card title={items.length > 0 ? `You won ${extentOfNames(items)}` : "You won nothing this time"} featured>
        <Notice tone="warning">{result.bot && "A bot played this seat: no person chose its bids."}</Notice>
        <Lots {...props} />
        {hasSlip && (
          <div class="own-bill">
            <Stats figures={figures} />
          </div>
        )}
        <p>{rulesOf(receipt).explainPayment(receipt)}</p>
        <Notice tone="warning">
          {reducedBids &&
            `${count(reducedBids, "bid")} of yours counted for less than you stated, because a bid cannot contradict your earlier answers.`}
        </Notice>
        <Profit {...props} />
        {hasSlip && (
          <div>
            <Button onClick={() => print()}>Print my slip</Button>
          </div>
        )}
      </Card>
      <ReceiptCard id={auction.id} receipt={receipt} faults={seat.faults} />
      {bids && (
        <Fold title={result.noShow ? "The bids that never left this device" : "Your bids"}>
          <BidsInWords auction={auction} spec={bids} label="Your bids" />
        </Fold>
      )}
      {seat.answers.length > 0 && (
        <Fold title="What was answered for you">
          <AnswerLog {...props} />
        </Fold>
      )}
      {hasSlip && <Slip auction={auction} receipt={receipt} />}
    </>
  );
}
