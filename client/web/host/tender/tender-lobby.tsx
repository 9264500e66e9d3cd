import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { count, didYouMean, listOf, quote } from "../../../../shared/basics/text.js";
import { finder } from "../../../../shared/files/names.js";
import { type Item, type Market, quantityOf } from "../../../../shared/protocol/market.js";
import type { Offer } from "../../../../shared/protocol/offer.js";
import { lotsIn } from "../../../../shared/words/read-back.js";
import { ruleInWords } from "../../../../shared/words/rules.js";
import { TENDER_PAYMENTS } from "../../../../shared/words/tender.js";
import { sentence, useAction } from "../../common/api.js";
import { Button } from "../../common/controls.js";
import { Fold } from "../../common/fold.js";
import { Card, Notice, Pill } from "../../common/layout.js";
import { Catalogue } from "../catalogue.js";
import { ClosingCard } from "../closing-card.js";
import { CancelButton } from "../ending.js";
import { SourceNotices, useFileSource } from "../file-source.js";
import type { HostProps } from "../hosting.js";
import { LoopbackWarning } from "../invitation.js";
import { PrivateSeats } from "../lobby.js";
import { MailCard } from "../mail-card.js";
import { OrganiserCard } from "../organiser-fields.js";
import { startQuestion } from "../readiness.js";
import { SeatList } from "../seats.js";

function Suppliers(props: HostProps): JSX.Element {
  const { auction, view, hosting } = props;
  const answered = view.seats.filter(({ ready }) => ready).length;
  const close = (): void => void (confirm(startQuestion(view.seats, auction.settings)) && hosting.command("/start"));
  return (
    <Card
      title="Suppliers"
      aside={
        <Pill
          tone={answered === view.seats.length ? "good" : ""}
        >{`${answered} of ${view.seats.length} answered`}</Pill>
      }
    >
      <LoopbackWarning hosting={hosting} />
      <SeatList {...props} />
      <PrivateSeats {...props} />
      <div class="row apart">
        <Button onClick={close} disabled={view.seats.length === 0}>
          Close the tender now
        </Button>
        <CancelButton hosting={hosting} />
      </div>
    </Card>
  );
}

function Terms({ auction }: HostProps): JSX.Element {
  const { settings, rules = [], round = 1 } = auction;
  return (
    <Card title={round > 1 ? `The terms, in round ${round}` : "The terms"}>
      <ul class="bullets">
        <li>The cheapest combination of offers wins. {TENDER_PAYMENTS[settings.payment ?? "vcg"].does}</li>
        {rules.map((rule, at) => (
          <li key={at}>{sentence(ruleInWords(rule, auction))}</li>
        ))}
        {settings.review && <li>After the close, you compare scenarios and award one.</li>}
      </ul>
      <p class="muted small">
        You see no price before the close. Suppliers see neither each other nor the rules
        {settings.showCeilings ? "" : " and ceilings"}, but their pages hold a fingerprint of them, so nothing hidden
        can change once an offer has come.
      </p>
    </Card>
  );
}

/** A sheet of quotes names the tender's lots in its own spelling, and may leave out their quantities. */
function offerFor(items: readonly Item[], { bids, ...whole }: Offer, isTable: boolean): Offer {
  const find = finder(items);
  const lotOf = (name: string): Item => {
    const lot = find(name);
    if (!lot)
      throw new Error(
        `the tender has no lot ${quote(name)}.${didYouMean(
          name,
          items.map((item) => item.name),
        )}`,
      );
    return lot;
  };
  return {
    ...whole,
    bids: bids.map((bid) => {
      const lot = lotOf(lotsIn(bid.items)[0][0]);
      return isTable ? { ...bid, items: [lot.name], most: bid.most ?? quantityOf(lot) } : bid;
    }),
  };
}

function MailedQuotes({ auction, view, hosting }: HostProps): JSX.Element {
  const [fields, source] = useFileSource(
    "It has a column Item, and a column of prices per unit for each supplier.",
    auction,
  );
  const [entered, setEntered] = useState<Market>();
  const action = useAction();
  const { market } = source;
  const quoting = market?.bidders.flatMap(({ name, offer }) => (offer?.bids.length ? { name, offer } : [])) ?? [];
  const enter = async (): Promise<void> => {
    const offers = quoting.map(({ name, offer }) => ({
      name,
      offer: offerFor(auction.items, offer, source.reading !== undefined),
    }));
    for (const { name, offer } of offers) {
      const seat = finder(view.seats)(name);
      await (seat
        ? hosting.send("POST", `/seats/${seat.id}/offer`, offer)
        : hosting.send("POST", "/seats", { name, offer }));
    }
    setEntered(market);
  };
  return (
    <>
      <p class="muted small">The record shows that you entered these, and a supplier who has a link is told so.</p>
      {fields}
      <SourceNotices {...source} />
      {quoting.length > 0 && market !== entered && (
        <div>
          <Button disabled={action.busy} onClick={() => action.run(enter)}>
            Enter the quotes of{" "}
            {listOf(
              quoting.map(({ name }) => name),
              3,
            )}
          </Button>
        </div>
      )}
      <Notice tone="error">{action.fault}</Notice>
      <Notice>
        {market && market === entered && `The quotes of ${count(quoting.length, "supplier")} are entered.`}
      </Notice>
    </>
  );
}

export function TenderLobby(props: HostProps): JSX.Element {
  return (
    <>
      <div class="columns">
        <div class="stack">
          <ClosingCard {...props} />
          <Terms {...props} />
        </div>
        <div class="stack">
          <Suppliers {...props} />
          <MailCard {...props} />
        </div>
      </div>
      <Fold title="Enter quotes that came by mail">
        <MailedQuotes {...props} />
      </Fold>
      <OrganiserCard {...props} />
      <Catalogue {...props} />
    </>
  );
}
