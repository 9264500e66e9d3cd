import type { JSX } from "preact";
import { explainReductions } from "../../../shared/explain.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import { amount } from "../../../shared/text.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { saveFile } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Card, Notice, Stats } from "../common/layout.js";
import { extentOfNames } from "../common/lots.js";
import { LotTag } from "./draw.js";
import { AnswerLog, type SeatProps } from "./live.js";
import { talliesOf } from "./tallies.js";

function ReceiptCheck({ faults }: { faults?: string[] }): JSX.Element {
  if (!faults) return <p class="pulse">Checking your receipt…</p>;
  if (faults.length > 0)
    return (
      <Notice tone="error">
        Your receipt does not check out: {faults.join("; ")}. Save it, and show it to the host.
      </Notice>
    );
  return (
    <Notice>
      Your receipt checks out. This page has checked the server’s sealed secret, your draw and the arithmetic of your
      payment.
    </Notice>
  );
}

/** For a class: a bidder who changed her dealt values sees what that really got her. */
function againstDealt({ auction, view, receipt }: SeatProps & { receipt: Receipt }): string {
  const { value, payment } = receipt.result;
  const worth = view.dealt && new ValuationLoader(auction.items).load(view.dealt).value(receipt.won);
  if (worth === null || value === null || amount(worth) === amount(value)) return "";
  return `By the values that you were dealt, your lots are worth ${amount(worth)}, so you ${worth >= payment ? "gain" : "lose"} ${amount(Math.abs(worth - payment))}.`;
}

export function Outcome(props: SeatProps & { receipt: Receipt }): JSX.Element {
  const { auction, view, seat, receipt } = props;
  const { items, value, payment, reducedBids } = receipt.result;
  const tallies = talliesOf(view);
  const save = (): void =>
    saveFile(`receipt-${auction.id}.json`, new Blob([JSON.stringify(receipt)], { type: "application/json" }));
  return (
    <>
      <Card title={items.length > 0 ? `You won ${extentOfNames(items)}` : "You won nothing this time"} featured>
        {tallies.length > 0 && (
          <ul class="tags">
            {tallies.map((lot) => (
              <LotTag key={lot.item} name={auction.items[lot.item].name} tally={lot} />
            ))}
          </ul>
        )}
        <Stats
          figures={[
            ["Worth to you", value === null ? "Not stated" : amount(value)],
            ["You pay", amount(payment)],
          ]}
        />
        <p>{rulesOf(receipt).explainPayment(receipt)}</p>
        <Notice tone="warning">{reducedBids && explainReductions("This seat", reducedBids)}</Notice>
        <Notice tone="warning">{againstDealt(props)}</Notice>
      </Card>
      <Card title="Your receipt">
        <ReceiptCheck faults={seat.faults} />
        <div>
          <Button onClick={save}>Save the receipt</Button>
        </div>
        {seat.answers.length > 0 && (
          <details>
            <summary>What was answered for you</summary>
            <AnswerLog {...props} />
          </details>
        )}
      </Card>
    </>
  );
}
