import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { counted, joined } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { money } from "../../../shared/money/money.js";
import type { Standings } from "../../../shared/protocol/debrief.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { type Announcement, isOver, type ScreenView } from "../../../shared/protocol/views.js";
import { markedName } from "../../../shared/words/explain.js";
import { localTime } from "../../../shared/words/notices.js";
import { api } from "../common/api.js";
import { Button } from "../common/controls.js";
import { DrawPlayer } from "../common/draw-player.js";
import { useLate } from "../common/late.js";
import { Card, DeadEnd, Loading, Notice, Page, Pill, Reconnecting } from "../common/layout.js";
import { forSale } from "../common/lots.js";
import { brandOf } from "../common/organiser.js";
import { TimeLeft } from "../common/time-left.js";
import { UnsoldCard } from "../common/unsold.js";
import { HonestyChart } from "./honesty-chart.js";
import { isLoopback } from "./hosting.js";
import { type Keys, keysOf } from "./keys.js";
import { JoinCode, QrCode } from "./links.js";
import { readyCount, willBid } from "./readiness.js";
import { rulesTitle } from "./rules-title.js";
import { MarketCards, RoundCard } from "./running.js";
import { AuctionSteps } from "./steps.js";
import { useWatch } from "./use-watch.js";

/** The ways to join are not the screen's to know, so they show only in the host's own browser. */
function useHostKeys(auction: string): Keys {
  const [keys, setKeys] = useState(() => keysOf(auction));
  useEffect(() => {
    const reread = (): void => setKeys(keysOf(auction));
    reread();
    addEventListener("storage", reread);
    return () => removeEventListener("storage", reread);
  }, [auction]);
  return keys;
}

function Gathering({ view, address }: { view: ScreenView; address: Address }): JSX.Element {
  const { join, code, origin = address.origin } = useHostKeys(address.auction);
  return (
    <div class="columns">
      {(join || code) && (
        <Card title="Join in" featured>
          <div class="ways-in">
            {join && (
              <QrCode link={linkTo("join", { ...address, origin, token: join })} label="QR code of the join link" />
            )}
            {code && <JoinCode origin={origin} code={code} />}
          </div>
          <Notice tone="warning">
            {isLoopback(new URL(origin).hostname) &&
              "Phones cannot open this code yet: the host’s page says how to let them in."}
          </Notice>
        </Card>
      )}
      <Card title="Who is here" aside={<Pill>{readyCount(view.seats)}</Pill>}>
        {view.seats.length === 0 && <p class="empty">Nobody has joined yet.</p>}
        <ul class="tags">
          {view.seats.map((seat) => (
            <li key={seat.id} class={willBid(seat) ? "tag won" : "tag"}>
              {markedName({ name: seat.name, bot: seat.player === "bot" })}{" "}
              {willBid(seat) && (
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

function Outcome({
  auction,
  view,
  result,
}: {
  auction: Announcement;
  view: ScreenView;
  result: NonNullable<ScreenView["result"]>;
}): JSX.Element {
  const [playing, setPlaying] = useState(true);
  const slots = view.lottery?.length ? view.lottery : undefined;
  if (slots && playing)
    return (
      <DrawPlayer
        auction={auction}
        seats={view.seats.map(({ name, player }) => ({ name, bot: player === "bot" }))}
        slots={slots}
        onEnd={() => setPlaying(false)}
      />
    );
  return (
    <div class="columns">
      <Card title="Winners" featured aside={slots && <Button onClick={() => setPlaying(true)}>Replay the draw</Button>}>
        {result.winners.length === 0 && (
          <p class="empty">
            {result.aborted
              ? "The draw was called off, because a lot had more takers than slots."
              : "No lot was handed over."}
          </p>
        )}
        <ul class="rows">
          {result.winners.map((winner) => (
            <li key={winner.name}>
              <strong>{markedName(winner)}</strong> <span>{joined(counted(winner.items))}</span>
            </li>
          ))}
        </ul>
        <Notice tone="warning">
          {result.stoppedEarly && "The search was stopped early, so this result rests on what it had found by then."}
        </Notice>
      </Card>
      <UnsoldCard items={auction.items} unsold={result.unsold} />
    </div>
  );
}

function Debrief({ auction, token }: Address): JSX.Element {
  const { loaded, fault } = useLate(() => api<Standings>(token, "GET", `/auctions/${auction}/standings`));
  return (
    <Card title="Did it pay to be clever?" featured>
      <Notice tone="error">{fault}</Notice>
      {loaded ? <HonestyChart {...loaded} /> : !fault && <p class="empty pulse">Working it out…</p>}
      {loaded && loaded.bestWelfare !== null && (
        <p>
          The lots created {money(loaded.trueWelfare, loaded.currency)} in true value. The most that was possible is{" "}
          {money(loaded.bestWelfare, loaded.currency)}.
        </p>
      )}
    </Card>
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

  const { efficient, words } = rulesOf(auction.settings);
  const { closesAt } = auction.settings;
  const running = view.phase !== "lobby" && !isOver(view.phase);
  return (
    <Page
      title={auction.name}
      look="projector"
      brand={brandOf(auction)}
      aside={<span class="muted">{rulesTitle(auction.settings)}</span>}
    >
      <AuctionSteps phase={view.phase} settings={auction.settings} />
      <Reconnecting connection={connection} />
      {view.phase === "lobby" && <p>On offer: {forSale(auction.items, 12)}.</p>}
      {view.phase === "lobby" && closesAt && (
        <p class="lead">
          Bidding closes on {localTime(closesAt)}. <TimeLeft closesAt={closesAt} />
        </p>
      )}
      {view.phase === "lobby" && <Gathering view={view} address={address} />}
      {running && <RoundCard auction={auction} view={view} deadline={deadline} />}
      {running && (
        <div class="columns">
          <MarketCards auction={auction} view={view} />
        </div>
      )}
      {view.debriefShown && <Debrief {...address} />}
      {view.result && !view.debriefShown && <Outcome auction={auction} view={view} result={view.result} />}
      <Notice tone="warning">{view.phase === "cancelled" && "The auction was cancelled."}</Notice>
      {!efficient && <p class="muted small">{words.costs}</p>}
    </Page>
  );
}
