import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import { rulesOf, takesSealedSeats } from "../../../shared/mechanisms/registry.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { showsComplements } from "../../../shared/valuations/complements.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { checkCeiling, type Valuation } from "../../../shared/valuations/valuation.js";
import { sentence } from "../common/api.js";
import { Button, Choices, Form } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice } from "../common/layout.js";
import { Calculator } from "./calculator.js";
import { KINDS, readDraft } from "./draft.js";
import { DraftFields } from "./draft-fields.js";
import { BidsInWords } from "./read-back.js";
import type { SeatProps } from "./seat-props.js";
import { isUnattended, mustBeOpen, privacyOf, WhoBids, whoReadsBids } from "./who-bids.js";
import { adviceFor, amountWords } from "./words.js";

function load(
  spec: ValuationSpec | undefined,
  { items, settings }: Announcement,
  lodging: boolean,
): { valuation?: Valuation; refusal?: string; caution?: string } {
  try {
    const valuation =
      spec && new ValuationLoader(items, settings.mechanism, lodging && takesSealedSeats(settings)).load(spec);
    if (valuation) checkCeiling(valuation, settings.maxBid);
    const { packages } = rulesOf(settings).cautions(settings);
    return { valuation, caution: packages && valuation && showsComplements(valuation) ? packages : undefined };
  } catch (error) {
    return { refusal: sentence(error) };
  }
}

function Dealt({ auction, view, form }: SeatProps): JSX.Element | null {
  if (!view.dealt) return null;
  if (form.dealWaits)
    return (
      <Notice tone="warning">
        <div class="stack tight">
          <p>The host dealt you new values. The form still shows what you typed.</p>
          <div class="row">
            <Button onClick={form.takeDeal}>Use the dealt values</Button>
            <Button onClick={form.declineDeal}>Keep what I typed</Button>
          </div>
        </div>
      </Notice>
    );
  return (
    <>
      <Notice>
        The host dealt you values: play as if the lots were really worth that to you.{" "}
        {amountWords(auction.settings).dealt}, but your profit is counted by the dealt values, which the host knows.{" "}
        <Button look="quiet" onClick={form.takeDeal}>
          Reset to the dealt values
        </Button>
      </Notice>
      <Fold title="The values dealt to you">
        <BidsInWords auction={auction} spec={view.dealt} label="The values dealt to you" dealt />
      </Fold>
    </>
  );
}

function StillSaved({ auction, view, seat }: SeatProps): JSX.Element | null {
  if (!view.lodgement) return null;
  return (
    <>
      <Notice>
        Your saved bids stand until you save new ones.{" "}
        <Button look="quiet" disabled={seat.saving} onClick={() => seat.setChanging(false)}>
          Leave them as they are
        </Button>
      </Notice>
      <Fold title="Your saved bids">
        <BidsInWords auction={auction} spec={view.lodgement.valuation} label="Your saved bids" />
      </Fold>
    </>
  );
}

/** What the button will and will not do. */
function statusOf({ auction, view, seat, form }: SeatProps, lodging: boolean, valuation?: Valuation): string {
  if (seat.saving)
    return seat.connection === "open" ? "Saving…" : "Not saved yet: there is no connection. Keep this page open.";
  if (view.phase !== "lobby") return "Keep this page open afterwards: it does your bidding.";
  if (!lodging)
    return `${view.lodged ? "This takes your saved bids off the server. " : ""}${mustBeOpen(auction.settings)}`;
  if (view.lodgement && form.says(view.lodgement.valuation) && form.draft.keep === view.lodgement.keep)
    return "No changes so far.";
  const lots = valuation?.items.length;
  return lots ? `Bids on ${count(lots, "lot")}, not saved yet.` : "Nothing counts until you save.";
}

export function ValuesForm(props: SeatProps): JSX.Element {
  const { auction, view, seat, form } = props;
  const { draft, change } = form;
  const { settings } = auction;
  const [tried, setTried] = useState(false);
  const {
    valuation: spec,
    faults,
    unanswered,
  } = useMemo(() => readDraft(draft, auction.items, auction.currency), [draft, auction]);
  const inLobby = view.phase === "lobby";
  const lodging = inLobby && privacyOf(draft, settings) === "lodged";
  const { valuation, refusal, caution } = useMemo(() => load(spec, auction, lodging), [spec, auction, lodging]);
  const submit = (): void => {
    setTried(true);
    if (!spec || !valuation) return;
    if (valuation.items.length === 0 && !confirm("You have bid on no lot, so you will win nothing. Go on?")) return;
    change({ news: [] });
    if (lodging) seat.lodge(spec, draft.keep);
    else seat.bid(spec);
  };
  // A field that is merely still empty is no fault until she tries to go on.
  const shownFaults = new Map([...faults].filter(([field]) => tried || !unanswered.has(field)));
  const obstacle = refusal ?? (faults.size > 0 ? "Correct the fields that are marked in red." : "Choose a file first.");

  // Most people in a sale want a catalogue and a button, so the rest is folded away.
  const plain = isUnattended(settings);
  const kinds = (
    <Choices
      label="What if you win several lots?"
      value={draft.kind}
      options={KINDS}
      onChange={(kind) => change({ kind })}
    />
  );
  const calculator = <Calculator key={auction.edits?.length} auction={auction} valuation={valuation} />;

  return (
    <Form onSubmit={submit}>
      <Notice tone="warning">
        {!inLobby && "The auction has started, and is waiting for you. Enter your bids now."}
      </Notice>
      <Notice tone="warning">
        {seat.readyElsewhere &&
          "You got ready on another device or browser, and your amounts are only there. Nothing bids for you until you open your link there again, or enter them here."}
      </Notice>
      <StillSaved {...props} />
      <Card title={amountWords(settings).heading} featured>
        <Dealt {...props} />
        <p>
          {adviceFor(settings)} Leave empty what you do not want.
          {auction.items.some(({ reserve }) => reserve > 0) && " A reserve is the seller’s lowest price."}
        </p>
        {/* The button is always in reach, so she may never scroll down to the choice. */}
        {(plain || settings.sealed) && lodging && <p class="muted small">{whoReadsBids(settings)}</p>}
        {plain ? (
          <Fold
            title={draft.kind === "additive" ? "Budgets and packages" : "What if you win several lots?"}
            open={draft.kind !== "additive"}
          >
            {kinds}
          </Fold>
        ) : (
          kinds
        )}
        <DraftFields auction={auction} bidder={view.name} draft={draft} faults={shownFaults} change={change} />
        <Notice tone="error">{refusal}</Notice>
        <Notice tone="warning">{caution}</Notice>
      </Card>
      <Card title="Your bids, in words">
        {spec ? (
          <BidsInWords auction={auction} spec={spec} label="What you have said" />
        ) : (
          <p class="muted">They appear here once the form is complete.</p>
        )}
        {plain ? <Fold title="Try a set of lots">{calculator}</Fold> : calculator}
      </Card>
      {inLobby && <WhoBids {...props} />}
      <div class="action-bar bidder-bar">
        <Notice tone="error">{(tried && !valuation && obstacle) || (seat.warning && sentence(seat.warning))}</Notice>
        <p class="small" role="status">
          {statusOf(props, lodging, valuation)}
        </p>
        <Button look="primary">{lodging ? "Save my bids" : "I am ready"}</Button>
      </div>
    </Form>
  );
}
