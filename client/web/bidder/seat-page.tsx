import type { JSX } from "preact";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { sentence } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Card, DeadEnd, Loading, Notice, Page, Reconnecting, Steps } from "../common/layout.js";
import { AboutAuction } from "./closing.js";
import { Draw } from "./draw.js";
import { Bidding } from "./live.js";
import { Absences, News } from "./news.js";
import { Outcome } from "./outcome.js";
import { Cautions, Rules } from "./rules.js";
import { ScreenOn } from "./screen-on.js";
import type { SeatProps } from "./seat-props.js";
import { talliesOf } from "./tallies.js";
import { useDraft } from "./use-draft.js";
import { useSeat } from "./use-seat.js";
import { ValuesForm } from "./values-form.js";
import { Waiting } from "./waiting.js";
import { isUnattended } from "./who-bids.js";

type Stage = "cancelled" | "values" | "waiting" | "bidding" | "draw" | "outcome";

function stageOf({ auction, view, seat }: SeatProps): Stage {
  // Where nothing is left to chance and she comes back days later, there is nothing to play.
  const played = auction.k > 1 || !isUnattended(auction.settings);
  const drawing = played && talliesOf(view).length > 0 && !seat.drawSeen;
  const hasBids = seat.valuation !== null || view.lodged;
  if (view.phase === "cancelled") return "cancelled";
  if (view.receipt) return drawing ? "draw" : "outcome";
  if (view.phase === "lobby") return hasBids && !seat.changing ? "waiting" : "values";
  if (!hasBids && view.frozen.length === 0) return "values";
  return drawing ? "draw" : "bidding";
}

/** Whether the page answers for her, or has the draw to show. */
function needsScreen(stage: Stage, { view }: SeatProps): boolean {
  return stage === "draw" || (!view.lodged && (stage === "waiting" || stage === "bidding"));
}

function Seated({ address, ...known }: Omit<SeatProps, "form"> & { address: Address }): JSX.Element {
  const { auction, view, seat } = known;
  const { settings } = auction;
  const form = useDraft(address.token, auction, view);
  const props = { ...known, form };
  const stage = stageOf(props);
  const inLobby = view.phase === "lobby";
  const before = stage === "values" || stage === "waiting";
  const tooLate = !inLobby && stage !== "cancelled" && seat.changing !== null && !form.says(seat.changing);
  return (
    <Page title={auction.name} look="narrow" aside={<span class="muted">{view.name}</span>}>
      {!isUnattended(settings) && (
        <Steps phase={stage === "draw" ? "settling" : view.phase} first="Your bids" mechanism={settings.mechanism} />
      )}
      {inLobby && <AboutAuction auction={auction} />}
      {needsScreen(stage, props) && <ScreenOn />}
      <Reconnecting connection={seat.connection} />
      <Notice tone="warning">
        {view.hold && "The auction is on hold until the host resumes it. No deadline runs meanwhile."}
      </Notice>
      <Absences view={view} />
      <Notice tone="warning">
        {tooLate && "The bidding closed before your changes were saved. The bids that you had saved earlier count."}
      </Notice>
      <Notice tone="error">{seat.warning && !view.receipt && stage !== "values" && sentence(seat.warning)}</Notice>
      {view.next && (
        <Notice>
          The host is running this auction again.{" "}
          <a href={linkTo("bid", { ...address, auction: view.next })} onClick={form.openLodged}>
            Take your seat there
          </a>
          {view.lodgement && !view.lodgement.keep && ". Your saved bids do not go along, so save them there too."}
        </Notice>
      )}
      {before && <News {...props} typing={stage === "values"} />}
      {stage === "cancelled" && (
        <Card title="The auction was cancelled" featured>
          <p>Nobody won anything, and you owe nothing.</p>
        </Card>
      )}
      {before && <Cautions settings={settings} />}
      {stage === "values" && <Rules settings={settings} />}
      {stage === "values" && <ValuesForm {...props} />}
      {stage === "waiting" && <Waiting {...props} />}
      {stage === "bidding" && <Bidding {...props} />}
      {stage === "draw" && <Draw {...props} />}
      {stage === "outcome" && view.receipt && <Outcome {...props} receipt={view.receipt} />}
      {stage === "outcome" && <News {...props} typing={false} />}
      {(stage === "waiting" || stage === "outcome") && <Rules settings={settings} />}
    </Page>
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
        {replaced && view?.lodged && <p>Opening it elsewhere does not change the bids that you have saved.</p>}
        <div>
          <Button onClick={() => location.reload()}>{replaced ? "Bid here instead" : "Try again"}</Button>
        </div>
      </DeadEnd>
    );
  }
  return auction && view ? <Seated address={address} auction={auction} view={view} seat={seat} /> : <Loading />;
}
