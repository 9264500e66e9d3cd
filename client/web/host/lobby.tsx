import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { percent } from "../../../shared/basics/text.js";
import { peopleIn } from "../../../shared/files/people.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { IssuedSeat } from "../../../shared/protocol/http.js";
import { isForReal } from "../../../shared/protocol/purposes.js";
import { explainComplements } from "../../../shared/words/explain.js";
import { ruleInWords } from "../../../shared/words/rules.js";
import { sentence } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Card, Notice, Pill } from "../common/layout.js";
import { extentOfSale, forSale } from "../common/lots.js";
import { Catalogue } from "./catalogue.js";
import { ClosingCard } from "./closing-card.js";
import { CancelButton } from "./ending.js";
import type { HostProps } from "./hosting.js";
import { Invitation } from "./invitation.js";
import { MailCard } from "./mail-card.js";
import { OrganiserCard } from "./organiser-fields.js";
import { Practice } from "./practice.js";
import { readyCount, startQuestion, warnOfLeavers, willBid } from "./readiness.js";
import { keepSeat } from "./seat-link.js";
import { Doubles, SeatList } from "./seats.js";
import { UnbidCard } from "./unbid-card.js";

export function PrivateSeats({ auction, view, hosting }: HostProps): JSX.Element {
  const [name, setName] = useState("");
  const addSeat = (): void =>
    hosting.action.run(async () => {
      for (const person of peopleIn(name)) keepSeat(hosting, await hosting.send<IssuedSeat>("POST", "/seats", person));
      setName("");
    });
  return (
    <>
      <Form look="with-button" onSubmit={addSeat}>
        <Field
          label={auction.side === "buy" ? "Invite another supplier" : "Name for a private seat"}
          placeholder="Name <address>"
          value={name}
          onInput={setName}
        />
        <Button disabled={name.trim() === ""}>Add seat</Button>
      </Form>
      {view.seats.some(({ player }) => player !== "bot") && (
        <p class="muted small">
          Send each person only their own link:{" "}
          {auction.settings.sealed
            ? "it cannot read what they have saved, but it can replace it."
            : "it shows and changes their bids."}{" "}
          <Button
            look="quiet"
            onClick={() => hosting.download("/links.csv", `links-${auction.id}.csv`, { origin: hosting.origin })}
          >
            Download all private links
          </Button>
        </p>
      )}
    </>
  );
}

function Attendance(props: HostProps): JSX.Element {
  const { auction, view, hosting } = props;
  const { closesAt, autoStart } = auction.settings;
  const leavers = warnOfLeavers(view.seats);
  const start = (): void => {
    const question = startQuestion(view.seats, auction.settings);
    if (!question || confirm(question)) hosting.command("/start");
  };
  return (
    <Card
      title={closesAt ? "Who has bid" : "Who is here"}
      featured={!closesAt}
      aside={
        <Pill tone={view.seats.length > 0 && view.seats.every(willBid) ? "good" : ""}>{readyCount(view.seats)}</Pill>
      }
    >
      <div class="row apart">
        <Button look={closesAt ? undefined : "primary"} onClick={start} disabled={view.seats.length === 0}>
          {closesAt ? "Close bidding now" : "Start the auction"}
        </Button>
        <CancelButton hosting={hosting} />
      </div>
      {autoStart && <p class="muted small">It starts by itself once everyone is ready.</p>}
      <Notice tone="warning">{leavers && `${leavers} Unless they come back, they win nothing.`}</Notice>
      {(closesAt || auction.settings.sealed) && <Doubles {...props} />}
      <SeatList {...props} />
      <PrivateSeats {...props} />
    </Card>
  );
}

function Terms({ auction, view }: HostProps): JSX.Element {
  const { settings, items, k, abortBound } = auction;
  const { words, cautions } = rulesOf(settings);
  const packagers = view.seats.filter(({ complements }) => complements).map(({ name }) => name);
  return (
    <Card title={`The rules: ${words.title}`}>
      <p>
        {extentOfSale(items)}: {forSale(items, 6)}.
      </p>
      <p class="muted small">
        {words.does} {words.costs}{" "}
        {k > 1 && `As things stand, someone in the draw for a lot has a 1 in ${k} chance of getting it.`}
      </p>
      {auction.rules?.map((rule, at) => (
        <p key={at}>{sentence(ruleInWords(rule, auction))}</p>
      ))}
      {settings.sealed && (
        <p class="small">
          The bids are sealed: you see none before the close, and once anyone has bid no reserve can rise.
        </p>
      )}
      <Notice>{cautions(settings).general}</Notice>
      <Notice tone="warning">
        {abortBound > 0.001 &&
          `With so few slots, there is a chance of up to ${percent(abortBound)} that the draw is called off and nobody gets anything.`}
      </Notice>
      <Notice tone="warning">{explainComplements(settings.mechanism, packagers)[0]}</Notice>
    </Card>
  );
}

export function Lobby(props: HostProps): JSX.Element {
  const { settings } = props.auction;
  const forReal = isForReal(settings);
  return (
    <>
      <div class="columns">
        <div class="stack">
          {(forReal || settings.closesAt) && <ClosingCard {...props} />}
          <Attendance {...props} />
          <UnbidCard {...props} />
          {!forReal && <Terms {...props} />}
        </div>
        <div class="stack">
          <Invitation {...props} />
          {(forReal || props.view.seats.some(({ email }) => email)) && <MailCard {...props} />}
          {forReal ? <Terms {...props} /> : <Practice {...props} />}
        </div>
      </div>
      <OrganiserCard {...props} />
      <Catalogue {...props} />
    </>
  );
}
