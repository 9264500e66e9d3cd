import type { JSX } from "preact";
import { explainFreeze } from "../../../shared/explain.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { sentence } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Card, DeadEnd, Loading, Notice, Page, Reconnecting, Steps } from "../common/layout.js";
import { Draw } from "./draw.js";
import { Bidding, type SeatProps, Waiting } from "./live.js";
import { Outcome } from "./outcome.js";
import { ScreenOn } from "./screen-on.js";
import { talliesOf } from "./tallies.js";
import { useSeat } from "./use-seat.js";
import { ValuesForm } from "./values-form.js";

type Stage = "cancelled" | "values" | "waiting" | "bidding" | "draw" | "outcome";

function stageOf({ view, seat }: SeatProps): Stage {
  const drawing = talliesOf(view).length > 0 && !seat.drawSeen;
  if (view.phase === "cancelled") return "cancelled";
  if (view.receipt) return drawing ? "draw" : "outcome";
  if (!seat.valuation && !view.lodged) return "values";
  if (view.phase === "lobby") return "waiting";
  return drawing ? "draw" : "bidding";
}

/** Whether the page answers for her, or has the draw to show. */
function needsScreen(stage: Stage, { view }: SeatProps): boolean {
  return stage === "draw" || (!view.lodged && (stage === "waiting" || stage === "bidding"));
}

function Rules({ auction: { settings } }: SeatProps): JSX.Element {
  const { title, does, costs } = rulesOf(settings).words;
  const { general } = rulesOf(settings).cautions(settings);
  return (
    <section class="stack tight muted small">
      <h2 class="unseen">The rules</h2>
      <p>
        <strong>{title}.</strong> {does} {costs}
      </p>
      {general && <p>{general}</p>}
    </section>
  );
}

export function SeatPage({ address }: { address: Address }): JSX.Element {
  const seat = useSeat(address);
  const { auction, view, failure } = seat;
  if (failure) {
    const replaced = failure.code === "replaced";
    return (
      <DeadEnd
        title={replaced ? "This seat is open elsewhere" : "This seat cannot be used"}
        cause={sentence(failure.message)}
      >
        <div>
          <Button onClick={() => location.reload()}>{replaced ? "Bid here instead" : "Try again"}</Button>
        </div>
      </DeadEnd>
    );
  }
  if (!auction || !view) return <Loading />;

  const props = { auction, view, seat };
  const stage = stageOf(props);
  return (
    <Page title={auction.name} look="narrow" aside={<span class="muted">{view.name}</span>}>
      <Steps phase={stage === "draw" ? "settling" : view.phase} first="Values" mechanism={auction.settings.mechanism} />
      {needsScreen(stage, props) && <ScreenOn />}
      <Reconnecting connection={seat.connection} />
      <Notice tone="warning">
        {view.hold && "The auction is on hold until the host resumes it. No deadline runs meanwhile."}
      </Notice>
      <Notice tone="warning">{view.frozen.map((freeze) => explainFreeze("This seat", freeze)).join(" ")}</Notice>
      <Notice tone="error">{seat.warning && !view.receipt && sentence(seat.warning)}</Notice>
      {view.next && (
        <Notice>
          The host is running this auction again.{" "}
          <a href={linkTo("bid", { ...address, auction: view.next })}>Take your seat there</a>
        </Notice>
      )}
      {stage === "cancelled" && (
        <Card title="The auction was cancelled" featured>
          <p>Nobody won anything, and you owe nothing.</p>
        </Card>
      )}
      {stage === "values" && <Rules {...props} />}
      {stage === "values" && <ValuesForm {...props} token={address.token} />}
      {stage === "waiting" && <Waiting {...props} />}
      {stage === "bidding" && <Bidding {...props} />}
      {stage === "draw" && <Draw {...props} />}
      {stage === "outcome" && view.receipt && <Outcome {...props} receipt={view.receipt} />}
      {(stage === "waiting" || stage === "outcome") && <Rules {...props} />}
    </Page>
  );
}
