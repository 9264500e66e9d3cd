import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { linkTo } from "../../../shared/protocol/links.js";
import { type HostView, isOver } from "../../../shared/protocol/views.js";
import { Button } from "../common/controls.js";
import { Card, DeadEnd, Loading, Notice, Page, Reconnecting } from "../common/layout.js";
import { CollectPage } from "./collect/collect-page.js";
import { DebriefView } from "./debrief.js";
import { Deletion } from "./ending.js";
import { type Hosting, type ResultProps, useHosting } from "./hosting.js";
import { LinkBox } from "./links.js";
import { Lobby } from "./lobby.js";
import { OwesList, Slips } from "./papers.js";
import { People } from "./people.js";
import { Result } from "./result.js";
import { RunAgain } from "./run-again.js";
import { Running } from "./running.js";
import { AuctionSteps } from "./steps.js";
import { TenderPage } from "./tender/tender-page.js";
import { useWatch } from "./use-watch.js";

function ProjectorLink({ id, hosting }: { id: string; hosting: Hosting }): JSX.Element {
  const { screen } = hosting.keys;
  const make = (): void =>
    hosting.command<{ token: string }>("/tokens/screen", {}, ({ token }) =>
      hosting.keepKeys(() => ({ screen: token })),
    );
  if (!screen) {
    return (
      <Button look="quiet" onClick={make}>
        Make a projector link
      </Button>
    );
  }
  return (
    <a
      href={linkTo("screen", { origin: location.origin, auction: id, token: screen })}
      target="_blank"
      rel="noreferrer"
    >
      Projector
    </a>
  );
}

/** The pages beside a result, by the `view` in their address. */
const RESULT_VIEWS = new Map<string | null, (props: ResultProps) => JSX.Element>([
  ["list", OwesList],
  ["slips", Slips],
  ["debrief", DebriefView],
  ["collect", CollectPage],
]);

export function HostPage({ id }: { id: string }): JSX.Element {
  const hosting = useHosting(id);
  const { auction, view, deadline, connection, failure } = useWatch<HostView>("host", {
    origin: location.origin,
    auction: id,
    token: hosting.token,
  });
  const home = <a href="/">All auctions</a>;
  const [deleted, setDeleted] = useState(false);
  const code = view?.joinCode;
  useEffect(() => void (code && hosting.keepKeys(() => ({ code }))), [code]);
  if (deleted) {
    return (
      <Page title="The auction is deleted" look="narrow">
        <p role="status">It is gone from the server, with all its bids and photos. {home}</p>
      </Page>
    );
  }
  // The socket hears of a deletion before the request that asked for it is answered.
  if (failure && !hosting.action.busy) {
    return (
      <DeadEnd title="This auction cannot be opened" cause={failure}>
        <p>Open its host link, or the operator’s link that the server printed. {home}</p>
      </DeadEnd>
    );
  }
  if (!auction || !view) return <Loading />;

  const props = { auction, view, hosting };
  const refusal = (
    <Notice tone="error" pinned>
      {hosting.action.fault}
    </Notice>
  );
  const ending = (
    <div class="stack unprinted">
      {hosting.keys.host && (
        <details class="small">
          <summary>Host from another device</summary>
          <LinkBox label="Host link: keep it to yourself" link={hosting.link("host", hosting.keys.host)} />
        </details>
      )}
      <Deletion {...props} onDeleted={() => setDeleted(true)} />
    </div>
  );
  if (auction.side === "buy")
    return (
      <Page title={auction.name} aside={location.search ? <a href={location.pathname}>Back to the award</a> : home}>
        <Reconnecting connection={connection} />
        {refusal}
        <TenderPage {...props} />
        {!location.search && <People {...props} />}
        {ending}
      </Page>
    );
  const ResultView = RESULT_VIEWS.get(new URLSearchParams(location.search).get("view"));
  if (ResultView && view.result) {
    return (
      <Page title={auction.name} aside={<a href={location.pathname}>Back to the result</a>}>
        {refusal}
        <ResultView {...props} result={view.result} />
      </Page>
    );
  }
  const nav = (
    <nav class="row links small">
      <ProjectorLink id={id} hosting={hosting} /> {home}
    </nav>
  );
  return (
    <Page title={auction.name} aside={nav}>
      <AuctionSteps phase={view.phase} settings={auction.settings} />
      <Reconnecting connection={connection} />
      {refusal}
      {view.phase === "lobby" && <Lobby {...props} />}
      {view.phase !== "lobby" && !isOver(view.phase) && <Running {...props} deadline={deadline} />}
      {view.result && <Result {...props} result={view.result} />}
      {view.phase === "cancelled" && (
        <Card title="The auction was cancelled" featured>
          <p>Nobody won anything, and nobody owes anything.</p>
        </Card>
      )}
      <People {...props} />
      {isOver(view.phase) && <RunAgain {...props} />}
      {ending}
    </Page>
  );
}
