import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { isOver, type ScreenView } from "../../../shared/protocol/views.js";
import { counted } from "../../../shared/text.js";
import { Card, DeadEnd, Loading, Notice, Page, Pill, Reconnecting, Steps } from "../common/layout.js";
import { forSale } from "../common/lots.js";
import { isLoopback } from "./hosting.js";
import { keysOf } from "./keys.js";
import { QrCode } from "./links.js";
import { UnsoldCard } from "./result.js";
import { MarketCards, RoundCard } from "./running.js";
import { useWatch } from "./use-watch.js";

function Gathering({ view, address }: { view: ScreenView; address: Address }): JSX.Element {
  // The join link is not the screen's to know, so it shows only in the host's own browser.
  const { join, origin = address.origin } = keysOf(address.auction);
  const ready = view.seats.filter((seat) => seat.ready).length;
  return (
    <div class="columns">
      {join && (
        <Card title="Scan to join" featured>
          <QrCode link={linkTo("join", { ...address, origin, token: join })} label="QR code of the join link" />
          <Notice tone="warning">
            {isLoopback(new URL(origin).hostname) &&
              "Phones cannot open this code yet: the host’s page says how to let them in."}
          </Notice>
        </Card>
      )}
      <Card title="Who is here" aside={<Pill>{`${ready} of ${view.seats.length} ready`}</Pill>}>
        {view.seats.length === 0 && <p class="empty">Nobody has joined yet.</p>}
        <ul class="tags">
          {view.seats.map(({ id, name, ready }) => (
            <li key={id} class={ready ? "tag won" : "tag"}>
              {name}{" "}
              {ready && (
                <span role="img" aria-label="ready">
                  ✓
                </span>
              )}
            </li>
          ))}
        </ul>
      </Card>
    </div>
  );
}

function Winners({ result }: { result: NonNullable<ScreenView["result"]> }): JSX.Element {
  return (
    <div class="columns">
      <Card title="Winners" featured>
        {result.winners.length === 0 && (
          <p class="empty">{result.aborted ? "The draw was aborted." : "No lot was handed over."}</p>
        )}
        <ul class="rows">
          {result.winners.map(({ name, items }) => (
            <li key={name}>
              <strong>{name}</strong> <span>{counted(items).join(", ")}</span>
            </li>
          ))}
        </ul>
      </Card>
      <UnsoldCard unsold={result.unsold} />
    </div>
  );
}

export function ScreenPage({ address }: { address: Address }): JSX.Element {
  const { auction, view, deadline, connection, failure } = useWatch<ScreenView>("screen", address);
  const next = view?.next;
  useEffect(() => {
    if (next) location.replace(linkTo("screen", { ...address, auction: next }));
  }, [next]);
  if (failure) return <DeadEnd title="This view cannot be opened" cause={failure} />;
  if (!auction || !view) return <Loading />;

  const {
    efficient,
    words: { title, costs },
  } = rulesOf(auction.settings);
  const running = view.phase !== "lobby" && !isOver(view.phase);
  return (
    <Page title={auction.name} look="projector" aside={<span class="muted">{title}</span>}>
      <Steps phase={view.phase} first="Joining" mechanism={auction.settings.mechanism} />
      <Reconnecting connection={connection} />
      {view.phase === "lobby" && <p>For sale: {forSale(auction.items, 12)}.</p>}
      {view.phase === "lobby" && <Gathering view={view} address={address} />}
      {running && <RoundCard auction={auction} view={view} deadline={deadline} />}
      {running && (
        <div class="columns">
          <MarketCards auction={auction} view={view} />
        </div>
      )}
      {view.result && <Winners result={view.result} />}
      <Notice tone="warning">{view.phase === "cancelled" && "The auction was cancelled."}</Notice>
      {!efficient && <p class="muted small">{costs}</p>}
    </Page>
  );
}
