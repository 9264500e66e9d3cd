import type { JSX } from "preact";
import { linkTo } from "../../../shared/protocol/links.js";
import { type HostView, isOver } from "../../../shared/protocol/views.js";
import { Button } from "../common/controls.js";
import { Card, DeadEnd, Loading, Notice, Page, Reconnecting, Steps } from "../common/layout.js";
import { type Hosting, useHosting } from "./hosting.js";
import { LinkBox } from "./links.js";
import { Lobby } from "./lobby.js";
import { Result } from "./result.js";
import { RunAgain } from "./run-again.js";
import { Running } from "./running.js";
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

export function HostPage({ id }: { id: string }): JSX.Element {
  const hosting = useHosting(id);
  const { auction, view, deadline, connection, failure } = useWatch<HostView>("host", {
    origin: location.origin,
    auction: id,
    token: hosting.token,
  });
  const home = <a href="/">All auctions</a>;
  if (failure) {
    return (
      <DeadEnd title="This auction cannot be opened" cause={failure}>
        <p>Open its host link, or the operator’s link that the server printed. {home}</p>
      </DeadEnd>
    );
  }
  if (!auction || !view) return <Loading />;

  const props = { auction, view, hosting };
  const nav = (
    <nav class="row links small">
      <ProjectorLink id={id} hosting={hosting} /> {home}
    </nav>
  );
  return (
    <Page title={auction.name} aside={nav}>
      <Steps phase={view.phase} first="Lobby" mechanism={auction.settings.mechanism} />
      <Reconnecting connection={connection} />
      <Notice tone="error" pinned>
        {hosting.action.fault}
      </Notice>
      {view.phase === "lobby" && <Lobby {...props} />}
      {view.phase !== "lobby" && !isOver(view.phase) && <Running {...props} deadline={deadline} />}
      {view.result && <Result {...props} result={view.result} />}
      {view.phase === "cancelled" && (
        <Card title="The auction was cancelled" featured>
          <p>Nobody won anything, and nobody owes anything.</p>
        </Card>
      )}
      {isOver(view.phase) && <RunAgain {...props} />}
      {hosting.keys.host && (
        <details class="small">
          <summary>Host from another device</summary>
          <LinkBox label="Host link: keep it to yourself" link={hosting.link("host", hosting.keys.host)} />
        </details>
      )}
    </Page>
  );
}
