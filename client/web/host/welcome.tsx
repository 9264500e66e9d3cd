import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { Button, Field, Form } from "../common/controls.js";
import { Card, Notice, Page } from "../common/layout.js";
import { adoptToken } from "./keys.js";
import { RIVALS, toyPayments } from "./toy-auction.js";

export const PITCH =
  "People bid on single lots, on packages, or on one thing or another. Lotwise finds the winners whose bids come to the most, at prices that make an honest bid the best bid.";

function Toy(): JSX.Element {
  const id = useId();
  const [bid, setBid] = useState(125);
  const pays = toyPayments(bid);
  const { tent, stove } = RIVALS;
  const bidder = (name: string, lots: string[], amount: number, payment: number | null): JSX.Element => (
    <li class={`${payment === null ? "" : "wins"} ${lots.length > 1 ? "both" : ""}`}>
      <span class="tags">
        {lots.map((lot) => (
          <span key={lot} class={payment === null ? "tag lost" : "tag won"}>
            {lot}
          </span>
        ))}
      </span>
      <span>
        {name} {amount}
      </span>
      <strong>{payment === null ? "Loses" : `Wins, and pays ${payment}`}</strong>
    </li>
  );
  return (
    <Card title="See how it works" featured>
      <p>You want a tent and a stove, and neither is of use without the other.</p>
      <div class="field">
        <label for={id}>Slide your bid for both</label>
        <input
          id={id}
          type="range"
          min={5}
          max={155}
          step={20}
          value={bid}
          onInput={(event) => setBid(Number(event.currentTarget.value))}
        />
      </div>
      <ul class="toy">
        {bidder("You bid", ["Tent", "Stove"], bid, pays.you)}
        {bidder("A camper bids", ["Tent"], tent, pays.tent)}
        {bidder("A cook bids", ["Stove"], stove, pays.stove)}
      </ul>
      <p role="status">
        {pays.you === null
          ? `Together they bid ${tent + stove}, which beats your ${bid}. You are never left with half of a package.`
          : `You pay the ${pays.you} that the others bid together, however high you go. So just bid what it is worth to you.`}
      </p>
    </Card>
  );
}

const USES = [
  [
    "A fundraising sale",
    "A week of sealed bids from people’s phones, with photos and mail, and a page on which the treasurer ticks off who has paid.",
  ],
  [
    "A tender",
    "Suppliers send sealed offers with packages and discounts, and you award the cheapest mix under your rules.",
  ],
  ["A class", "A live auction on the projector, and a debrief that shows each student what honesty would have earned."],
];

export function Introduction(): JSX.Element {
  return (
    <>
      <Toy />
      <ul class="uses">
        {USES.map(([title, does]) => (
          <li key={title}>
            <h2>{title}</h2>
            <p class="muted">{does}</p>
          </li>
        ))}
      </ul>
    </>
  );
}

export function SignIn({ stale }: { stale?: boolean }): JSX.Element {
  const [link, setLink] = useState("");
  const signIn = (): void => {
    adoptToken({ auction: "", token: link.trim().replace(/.*#/, "") });
    location.reload();
  };
  const hosting = (
    <Card title="Host an auction">
      <Notice tone="warning">
        {stale && "That link is not the current one. The server prints a new one each time that it starts."}
      </Notice>
      <Form onSubmit={signIn}>
        <Field
          label="The operator’s link"
          hint="The server prints it in the terminal when it starts."
          value={link}
          onInput={setLink}
        />
        <Button look="primary">Go on</Button>
      </Form>
    </Card>
  );
  return (
    <Page title="Auctions for lots that belong together" look="narrow">
      {stale && hosting}
      <p class="pitch">{PITCH}</p>
      <p>
        To bid, open the link that your host gave you, or <a href="/join">type a join code</a>.
      </p>
      <Introduction />
      {!stale && hosting}
    </Page>
  );
}
