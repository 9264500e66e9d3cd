import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { explainComplements } from "../../../shared/explain.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { DealType, IssuedSeat } from "../../../shared/protocol/http.js";
import type { Announcement, HostView } from "../../../shared/protocol/views.js";
import { listOf, percent } from "../../../shared/text.js";
import { Button, Field, Form, Select } from "../common/controls.js";
import { Card, Notice, Pill } from "../common/layout.js";
import { extentOfSale, forSale } from "../common/lots.js";
import type { Hosting } from "./hosting.js";
import { LinkBox, QrCode } from "./links.js";
import { keepSeat, SeatList } from "./seats.js";

export interface HostProps {
  auction: Announcement;
  view: HostView;
  hosting: Hosting;
}

export function CancelButton({ hosting }: { hosting: Hosting }): JSX.Element {
  return (
    <Button
      look="danger"
      onClick={() => confirm("Cancel this auction? Nobody will win or owe anything.") && hosting.command("/cancel")}
    >
      Cancel the auction
    </Button>
  );
}

function Invitation({ hosting }: HostProps): JSX.Element {
  const { keys, origins } = hosting;
  const makeLink = (): void =>
    hosting.command<{ token: string }>("/tokens/join", {}, ({ token }) => hosting.keepKeys(() => ({ join: token })));
  return (
    <Card title="Invite people">
      {origins?.length === 0 && (
        <Notice tone="warning">
          Only this computer can open these links. For phones, start the server again with <code>--host 0.0.0.0</code>{" "}
          (or <code>npm start -- --host 0.0.0.0</code>). Then open the new link that it prints: this auction will still
          be there.
        </Notice>
      )}
      {keys.join && <QrCode link={hosting.link("join", keys.join)} label="QR code of the join link" />}
      {keys.join && <LinkBox label="Join link" link={hosting.link("join", keys.join)} />}
      {origins && origins.length > 1 && (
        <Select
          label="Address in links"
          value={hosting.origin}
          options={origins.map((value) => ({ value, title: value }))}
          onChange={(origin) => hosting.keepKeys(() => ({ origin }))}
        />
      )}
      <p class="muted small">
        Anyone with the join link can take a seat until the start.{" "}
        <Button look="quiet" onClick={makeLink}>
          Make a new join link
        </Button>
      </p>
    </Card>
  );
}

const DEALS: { value: DealType; title: string }[] = [
  { value: "ranked", title: "More are worth less" },
  { value: "additive", title: "Each adds up" },
  { value: "unit-demand", title: "Wants only one" },
  { value: "budget-additive", title: "Has a budget" },
  { value: "xor", title: "Only some packages" },
];

function Extras({ view, hosting }: HostProps): JSX.Element {
  const [name, setName] = useState("");
  const [bots, setBots] = useState("3");
  const [type, setType] = useState(DEALS[0].value);
  const addSeat = (): void =>
    hosting.command<IssuedSeat>("/seats", { name }, (issued) => {
      keepSeat(hosting, issued);
      setName("");
    });
  const deal = (): void => {
    const replaces = view.seats.some(({ player, ready }) => player !== "bot" && ready);
    if (
      !replaces ||
      confirm("Deal new values? They replace what people have entered or lodged, and everyone must confirm again.")
    )
      hosting.command("/deal", { type });
  };
  return (
    <Card title="Seats, bots and values">
      <Form look="with-button" onSubmit={addSeat}>
        <Field label="Name for a private seat" value={name} onInput={setName} />
        <Button>Add seat</Button>
      </Form>
      <Form look="with-button" onSubmit={() => hosting.command("/bots", { count: Number(bots) })}>
        <Field label="Number of bots, with random values" value={bots} onInput={setBots} />
        <Button>Add bots</Button>
      </Form>
      <Form look="with-button" onSubmit={deal}>
        <Select label="For a class: deal everyone random values" value={type} options={DEALS} onChange={setType} />
        <Button>Deal</Button>
      </Form>
      <Notice>{view.deal && "Values are dealt. Whoever joins later gets some too."}</Notice>
    </Card>
  );
}

export function Lobby(props: HostProps): JSX.Element {
  const { auction, view, hosting } = props;
  const { mechanism, autoStart } = auction.settings;
  const { title, does, costs } = rulesOf({ mechanism }).words;
  const unready = view.seats.filter(({ ready }) => !ready).map(({ name }) => name);
  const start = (): void => {
    if (
      unready.length === 0 ||
      confirm(`Not ready: ${listOf(unready)}. Start anyway? They can still join in until the first deadline.`)
    )
      hosting.command("/start");
  };
  return (
    <div class="columns">
      <div class="stack">
        <Card
          title="Who is here"
          featured
          aside={
            <Pill
              tone={unready.length === 0 && view.seats.length > 0 ? "good" : ""}
            >{`${view.seats.length - unready.length} of ${view.seats.length} ready`}</Pill>
          }
        >
          <div class="row apart">
            <Button look="primary" onClick={start} disabled={view.seats.length === 0}>
              Start the auction
            </Button>
            <CancelButton hosting={hosting} />
          </div>
          {autoStart && <p class="muted small">It starts by itself once everyone is ready.</p>}
          <SeatList view={view} hosting={hosting} />
        </Card>
        <Card title={`${title}, ${extentOfSale(auction.items)}`}>
          <p>{forSale(auction.items, 12)}.</p>
          <p class="muted small">
            {does} {costs}{" "}
            {auction.k > 1 &&
              `With these seats, each drawn lot or unit is handed over with a chance of 1 in ${auction.k}.`}
          </p>
          <Notice tone="warning">
            {auction.abortBound > 0.001 &&
              `With so few slots, the chance of an aborted draw is up to ${percent(auction.abortBound)}.`}
          </Notice>
          <Notice tone="warning">
            {
              explainComplements(
                mechanism,
                view.seats.filter(({ complements }) => complements).map(({ name }) => name),
              )[0]
            }
          </Notice>
        </Card>
      </div>
      <div class="stack">
        <Invitation {...props} />
        <Extras {...props} />
      </div>
    </div>
  );
}
