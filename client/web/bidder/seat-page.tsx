import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import { sentence } from "../common/api.js";
import { hasClosed, useClosing } from "../common/clock.js";
import { useLate } from "../common/late.js";
import { Card, DeadEnd, Loading, Notice, Page, Reconnecting, Steps } from "../common/layout.js";
import { brandOf } from "../common/organiser.js";
import { hasPhotos } from "./catalogue.js";
import { AboutAuction } from "./closing.js";
import { Draw } from "./draw.js";
import { Bidding } from "./live.js";
import { Absences, News } from "./news.js";
import { Outcome } from "./outcome.js";
import { BidsInWords } from "./read-back.js";
import { Cautions, Rules } from "./rules.js";
import { ScreenOn } from "./screen-on.js";
import { Borrowed, Concealed, ForeignChanges } from "./sealed.js";
import { SeatFailure } from "./seat-failure.js";
import type { SeatProps } from "./seat-props.js";
import { type Secret, useMovingIn, useSecret } from "./secret.js";
import { talliesOf } from "./tallies.js";
import { useDraft } from "./use-draft.js";
import { useSeat } from "./use-seat.js";
import { ValuesForm } from "./values-form.js";
import { Waiting, WITHDRAW_QUESTION } from "./waiting.js";
import { MailMyLink } from "./way-back.js";
import { isUnattended } from "./who-bids.js";

type Stage = "cancelled" | "values" | "concealed" | "closed" | "waiting" | "bidding" | "draw" | "outcome";

/** With `replacing`, she is typing bids to take the place of some that she cannot read. */
function stageOf({ auction, view, seat }: SeatProps, replacing: boolean): Stage {
  // Where nothing is left to chance and she comes back days later, there is nothing to play.
  const played = !auction.demo && (auction.k > 1 || !isUnattended(auction.settings));
  const drawing = played && talliesOf(view).length > 0 && !seat.drawSeen;
  const hasBids = seat.valuation !== null || view.lodged;
  if (view.phase === "cancelled") return "cancelled";
  if (view.receipt) return drawing ? "draw" : "outcome";
  const { closesAt, sealed } = auction.settings;
  if (view.phase === "lobby" && hasClosed(auction.settings)) return hasBids ? "bidding" : "closed";
  if (view.phase === "lobby" && view.concealed && view.lodged) return replacing ? "values" : "concealed";
  if (view.phase === "lobby") return hasBids && !seat.changing ? "waiting" : "values";
  // She would have the last word, and perhaps have heard how others bid.
  if (!hasBids && (closesAt || sealed)) return "closed";
  if (!hasBids && view.frozen.length === 0) return "values";
  return drawing ? "draw" : "bidding";
}

/** Whether the page answers for her, or has the draw to show. */
function needsScreen(stage: Stage, { view }: SeatProps): boolean {
  return stage === "draw" || (!view.lodged && (stage === "waiting" || stage === "bidding"));
}

/** Only the demo's visitor loads it. */
function LateDemoEnding(props: SeatProps & { receipt: Receipt }): JSX.Element {
  const { loaded } = useLate(() => import("../demo/late-demo.js"));
  return loaded ? <loaded.DemoEnding {...props} /> : <p class="empty pulse">The result is coming…</p>;
}

function Seated(known: Omit<SeatProps, "form">): JSX.Element {
  const { address, auction, view, seat } = known;
  const { settings } = auction;
  const form = useDraft(address.token, auction, view);
  const props = { ...known, form };
  const [replacing, setReplacing] = useState(false);
  useEffect(() => setReplacing(false), [view.concealed]);
  useClosing(settings.closesAt);
  const stage = stageOf(props, replacing);
  const inLobby = view.phase === "lobby";
  const Ending = auction.demo ? LateDemoEnding : Outcome;
  const before = stage === "values" || stage === "waiting";
  const tooLate = !inLobby && stage !== "cancelled" && seat.changing !== null && !form.says(seat.changing);
  return (
    <Page
      title={auction.name}
      look={stage === "values" && hasPhotos(auction) ? "" : "narrow"}
      brand={brandOf(auction)}
      aside={<span class="muted">{view.name}</span>}
    >
      {!isUnattended(settings) && !auction.demo && (
        <Steps phase={stage === "draw" ? "settling" : view.phase} first="Your bids" mechanism={settings.mechanism} />
      )}
      {inLobby && <AboutAuction auction={auction} />}
      {needsScreen(stage, props) && <ScreenOn />}
      <Reconnecting connection={seat.connection} />
      <Notice tone="warning">
        {view.hold && "The auction is on hold until the host resumes it. No deadline runs meanwhile."}
      </Notice>
      <Absences view={view} />
      <ForeignChanges view={view} noun="bids" host="host" />
      <Notice tone="warning">
        {tooLate && "The bidding closed before your changes were saved. The bids that you had saved earlier count."}
      </Notice>
      <Notice tone="error">{seat.warning && !view.receipt && stage !== "values" && sentence(seat.warning)}</Notice>
      {view.next && (
        <Notice>
          {auction.demo ? "You have begun another try." : "The host is running this auction again."}{" "}
          <a href={linkTo("bid", { ...address, secret: undefined, auction: view.next })} onClick={form.openLodged}>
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
      {stage === "closed" && (
        <Card title="The bidding has closed" featured>
          <p>
            No amounts can be entered now.
            {seat.readyElsewhere && " Yours are on the device on which you got ready: open your link there at once."}
          </p>
        </Card>
      )}
      {stage === "concealed" && (
        <Concealed
          view={view}
          noun="bids"
          onReplace={() => setReplacing(true)}
          onWithdraw={() => confirm(WITHDRAW_QUESTION) && seat.withdraw()}
        >
          <MailMyLink address={address} auction={auction} mail={view.mail} />
        </Concealed>
      )}
      {before && !auction.demo && <Cautions settings={settings} />}
      {stage === "values" && <ValuesForm {...props} />}
      {stage === "waiting" && <Waiting {...props} />}
      {stage === "bidding" && <Bidding {...props} />}
      {stage === "draw" && <Draw {...props} />}
      {stage === "outcome" && view.receipt && <Ending {...props} receipt={view.receipt} />}
      {stage === "outcome" && <News {...props} typing={false} />}
      {(stage === "waiting" || stage === "outcome") && <Rules auction={auction} />}
    </Page>
  );
}

/** A sale's bidders never load it. */
function LazySupplierPage({ secret }: { secret: Secret }): JSX.Element {
  const { loaded, fault } = useLate(() => import("../supplier/supplier-page.js"));
  if (fault) return <DeadEnd title="This page could not be loaded" cause="Check the connection, and load it again." />;
  return loaded ? <loaded.SupplierPage secret={secret} /> : <Loading />;
}

export function SeatPage({ link }: { link: Address }): JSX.Element {
  const secret = useSecret(link);
  const { address } = secret;
  const seat = useSeat(address);
  const { auction, view, failure } = seat;
  if (useMovingIn(link, view?.name)) return <Loading />;
  if (auction?.side === "buy") return <LazySupplierPage secret={secret} />;
  if (failure) return <SeatFailure failure={failure} lodged={view?.lodged} />;
  if (!auction || !view) return <Loading />;
  if (secret.borrowed && view.phase === "lobby")
    return (
      <Page title={auction.name} look="narrow">
        <Borrowed secret={secret} view={view}>
          {view.lodgings && view.lodgement && (
            <BidsInWords auction={auction} spec={view.lodgement.valuation} label="The saved bids" />
          )}
        </Borrowed>
      </Page>
    );
  return <Seated address={address} auction={auction} view={view} seat={seat} />;
}
