import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { LotwiseError } from "../../../shared/basics/errors.js";
import { count } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { isOver, type Phase, type Summary } from "../../../shared/protocol/views.js";
import { localTime, shortTime } from "../../../shared/words/notices.js";
import { api, sentence, useAction } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Card, Notice, Page, Pill } from "../common/layout.js";
import { operatorToken } from "./keys.js";
import { Introduction, PITCH, SignIn } from "./welcome.js";

const PHASE_NAMES: Record<Phase, string> = {
  lobby: "Open to join",
  bidding: "Bidding",
  drawing: "Deciding",
  settling: "Deciding",
  finished: "Finished",
  cancelled: "Cancelled",
};

function AuctionList({ title, auctions, empty }: { title: string; auctions: Summary[]; empty: string }): JSX.Element {
  return (
    <Card title={title}>
      {auctions.length === 0 && <p class="empty">{empty}</p>}
      <ul class="rows" hidden={auctions.length === 0}>
        {auctions.map(({ id, name, createdAt, mechanism, phase, itemCount, seatCount, closesAt, series, side }) => (
          <li key={id}>
            <a href={`/host/${id}`}>
              <strong>{name}</strong>
            </a>
            <Pill tone={phase === "finished" ? "good" : phase === "cancelled" ? "" : "warning"}>
              {PHASE_NAMES[phase]}
            </Pill>
            <span class="whole muted small">
              {side ? "Tender" : rulesOf({ mechanism }).words.title} · {count(itemCount, "lot")} ·{" "}
              {count(seatCount, side ? "supplier" : "bidder")} · {shortTime(createdAt)}
              {series && " · run again"}
            </span>
            {closesAt && phase === "lobby" && <span class="whole small">Closes on {localTime(closesAt)}</span>}
          </li>
        ))}
      </ul>
    </Card>
  );
}

const PAGE = 50;

interface Listed {
  auctions?: Summary[];
  /** Where the older ones begin, if there are any. */
  next?: string | null;
  loading?: boolean;
  error?: unknown;
}

export function HomePage(): JSX.Element {
  const [{ auctions, next, loading, error }, setListed] = useState<Listed>({});
  const load = (): void => {
    setListed({ auctions, next, loading: true });
    const path = `/auctions?limit=${PAGE}${next ? `&cursor=${encodeURIComponent(next)}` : ""}`;
    api<Required<Listed>>(operatorToken(), "GET", path).then(
      (page) => setListed({ auctions: [...(auctions ?? []), ...page.auctions], next: page.next }),
      (failure: unknown) => setListed({ auctions, next, error: failure }),
    );
  };
  useEffect(load, []);
  const demo = useAction();
  const openDemo = async (): Promise<void> => {
    const seat = await api<Omit<Address, "origin">>(operatorToken(), "POST", "/demo");
    location.assign(linkTo("bid", { origin: location.origin, ...seat }));
  };
  if (error instanceof LotwiseError && error.code === "unauthorized") return <SignIn stale />;
  return (
    <Page title="Your auctions" look="narrow">
      <p>{PITCH}</p>
      <div class="row">
        <a class="button primary" href="/new">
          New auction
        </a>
        <Button onClick={() => demo.run(openDemo)} disabled={demo.busy}>
          Try the demo
        </Button>
      </div>
      <Notice tone="error">{error === undefined ? demo.fault : sentence(error)}</Notice>
      {auctions && (
        <AuctionList
          title="Open now"
          auctions={auctions.filter(({ phase }) => !isOver(phase))}
          empty={next ? "None of the newest is open." : "None is open. A new one takes a minute to set up."}
        />
      )}
      {auctions && (
        <AuctionList
          title="Past auctions"
          auctions={auctions.filter(({ phase }) => isOver(phase))}
          empty={next ? "None of the newest is over." : "Results are kept here once an auction is over."}
        />
      )}
      {next && (
        <div class="row">
          <Button onClick={load} disabled={loading}>
            Show older auctions
          </Button>
          <span class="muted small">These are the newest {auctions?.length}. Older ones may still be open.</span>
        </div>
      )}
      <Introduction />
    </Page>
  );
}
