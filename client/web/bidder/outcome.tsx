import type { ComponentChildren, JSX } from "preact";
import { count } from "../../../shared/basics/text.js";
import { lotsOf } from "../../../shared/collection/accounts.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { money, owesOf } from "../../../shared/money/money.js";
import type { Account } from "../../../shared/protocol/ledger.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { explainBalance, explainChanges } from "../../../shared/words/account.js";
import { fatesOfBids } from "../../../shared/words/own-bids.js";
import { Button } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { HowToPay } from "../common/how-to-pay.js";
import { Card, Notice, Pill, Scroll, Stats } from "../common/layout.js";
import { LotView } from "../common/lot-view.js";
import { extentOfNames } from "../common/lots.js";
import { Slip } from "../common/slip.js";
import { Profit } from "./dealt.js";
import { LotTag } from "./draw.js";
import { AnswerLog } from "./live.js";
import { BidsInWords } from "./read-back.js";
import { ReceiptCard } from "./receipt-card.js";
import type { SeatProps } from "./seat-props.js";
import { talliesOf } from "./tallies.js";
import { amountWords } from "./words.js";

type Props = SeatProps & { receipt: Receipt };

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

function titleOf({ result: { items } }: Receipt, account?: Account): string {
  if (account?.voided) return "Your win was voided";
  if (items.length > 0) return `You won ${extentOfNames(items)}`;
  return account?.bought.length ? `You bought ${extentOfNames(lotsOf(account))}` : "You won nothing this time";
}

function Settling({ auction, account }: { auction: Announcement; account: Account }): JSX.Element {
  const { due, paid, outstanding, collected } = account;
  const marks = (
    <span class="row">
      {paid > 0 && outstanding <= 0 && <Pill tone="good">✓ Paid</Pill>}
      {collected && <Pill tone="good">✓ Collected</Pill>}
    </span>
  );
  return (
    <Card title={due > 0 || paid > 0 ? "Paying and collecting" : "Collecting"} aside={marks}>
      {(due > 0 || paid > 0) && <p class="lead">{explainBalance(account, auction.currency)}</p>}
      <HowToPay auction={auction} account={account} />
      <div>
        <Button onClick={() => print()}>Print my slip</Button>
      </div>
    </Card>
  );
}

export function Outcome(props: Props & { children?: ComponentChildren }): JSX.Element {
  const { auction, view, seat, receipt } = props;
  const { result, currency } = receipt;
  const { items, value, reducedBids } = result;
  const owes = owesOf(result, receipt);
  const { account } = view;
  const bids = view.lodgement?.valuation ?? seat.valuation;
  const figures: [string, string][] = [["You pay", money(account?.due ?? owes, currency)]];
  const changes = account ? explainChanges(account, currency) : [];
  const fates =
    bids && !result.noShow && rulesOf(receipt).efficient
      ? fatesOfBids(bids, auction.items, receipt, view.unsold ?? [])
      : [];
  if (amountWords(auction.settings).areValues && changes.length === 0)
    figures.push([
      view.dealt ? "Worth, as you stated" : "Worth to you",
      value === null ? "Not stated" : money(value, currency),
    ]);
  return (
    <>
      <Card title={titleOf(receipt, account)} featured>
        <Notice tone="warning">{result.bot && "A bot played this seat: no person chose its bids."}</Notice>
        <Notice tone="warning">{changes.join(" ")}</Notice>
        {!account?.voided && <Lots {...props} />}
        {account && (
          <div class="own-bill">
            <Stats figures={figures} />
          </div>
        )}
        {!account?.voided && (
          <p>
            {changes.length > 0 && <strong>In the auction itself. </strong>}
            {rulesOf(receipt).explainPayment(receipt)}
          </p>
        )}
        <Notice tone="warning">
          {reducedBids &&
            `${count(reducedBids, "bid")} of yours counted for less than you stated, because a bid cannot contradict your earlier answers.`}
        </Notice>
        <Profit {...props} />
      </Card>
      {account && !view.dealt && (!account.voided || account.due + account.paid > 0 || account.bought.length > 0) && (
        <Settling auction={auction} account={account} />
      )}
      {fates.length > 0 && (
        <Card title={items.length > 0 ? "Your other bids" : "What became of your bids"}>
          <Scroll label="The bids that did not win">
            <ul class="rows">
              {fates.map((words, at) => (
                <li key={at}>{words}</li>
              ))}
            </ul>
          </Scroll>
        </Card>
      )}
      {props.children}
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
      {account && (
        <div class="own-slip">
          <Slip auction={auction} account={account} split={result.split}>
            <p class="small">This slip is not proof of payment.</p>
          </Slip>
        </div>
      )}
    </>
  );
}
