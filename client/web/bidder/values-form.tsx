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
import { Button, Form } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice } from "../common/layout.js";
import { Calculator } from "./calculator.js";
import { Catalogue } from "./catalogue.js";
import { Dealt } from "./dealt.js";
import { type FieldsProps, lotsTyped } from "./draft.js";
import { EitherOrFields } from "./either-or.js";
import { limitEffect } from "./limit-effect.js";
import { LimitFields } from "./limit-fields.js";
import { LotValues } from "./lot-values.js";
import { PackageFields } from "./package-fields.js";
import { BidsInWords } from "./read-back.js";
import { readDraft } from "./read-draft.js";
import { Rules } from "./rules.js";
import type { SeatProps } from "./seat-props.js";
import { ValuationFile } from "./valuation-file.js";
import { mustBeOpen, privacyOf, WhoBids, whoReadsBids } from "./who-bids.js";
import { adviceFor, amountWords, briefAdviceFor } from "./words.js";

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
  if (auction.demo) return "The bots are waiting for you.";
  if (!lodging)
    return `${view.lodged ? "This takes your saved bids off the server. " : ""}${mustBeOpen(auction.settings)}`;
  if (view.lodgement && form.says(view.lodgement.valuation) && form.draft.keep === view.lodgement.keep)
    return "No changes so far.";
  const lots = valuation?.items.length;
  return lots ? `Bids on ${count(lots, "lot")}, not saved yet.` : "Nothing counts until you save.";
}

function Combinations(props: FieldsProps): JSX.Element {
  const { draft, change } = props;
  const { packages, eitherOr } = draft;
  return (
    <Card title="Packages, either-or and limits">
      <p class="muted small">
        All optional, and your amounts above stand beside them. A package is a set of lots that you want whole or not at
        all. An either-or says that you want only one of several.
      </p>
      <PackageFields {...props} />
      <EitherOrFields {...props} />
      <div class="row">
        <Button onClick={() => change({ packages: [...packages, { items: [], value: "" }] })}>Add a package</Button>
        <Button onClick={() => change({ eitherOr: [...eitherOr, []] })}>Add an either-or</Button>
      </div>
      <LimitFields {...props} />
    </Card>
  );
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
  const lodging = inLobby && !auction.demo && privacyOf(draft, settings) === "lodged";
  const { valuation, refusal, caution } = useMemo(() => load(spec, auction, lodging), [spec, auction, lodging]);
  const submit = (): void => {
    setTried(true);
    if (!spec || !valuation) return;
    if (valuation.items.length === 0 && !confirm("You have bid on no lot, so you will win nothing. Go on?")) return;
    const unused = draft.kind === "file" ? lotsTyped(draft).size : 0;
    if (unused > 0 && !confirm(`Only the file counts, and not what you typed for ${count(unused, "lot")}. Go on?`))
      return;
    const effect = limitEffect(spec, auction);
    if (effect && !confirm(`${effect}\n\nKeep the limit?`)) return;
    change({ news: [] });
    if (lodging) seat.lodge(spec, draft.keep);
    else seat.bid(spec);
  };
  // A field that is merely still empty is no fault until she tries to go on.
  const shownFaults = new Map([...faults].filter(([field]) => tried || !unanswered.has(field)));
  const obstacle = refusal ?? (faults.size > 0 ? "Correct the fields that are marked in red." : "Choose a file first.");

  const fields = { auction, bidder: view.name, draft, faults: shownFaults, unbid: view.unbid, change };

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
        <Fold title={briefAdviceFor(settings)}>
          <p>
            {adviceFor(settings)} Leave empty what you do not want.
            {auction.items.some(({ reserve }) => reserve > 0) && " A reserve is the seller’s lowest price."}
          </p>
        </Fold>
        {/* The button is always in reach, so she may never scroll down to the choice. */}
        {lodging && !settings.sealed && <p class="muted small">{whoReadsBids(settings)}</p>}
        {draft.kind === "file" ? <Catalogue auction={auction} unbid={view.unbid} /> : <LotValues {...fields} />}
      </Card>
      {draft.kind !== "file" && <Combinations {...fields} />}
      <Fold title="Bid from a file" open={draft.kind === "file"}>
        <ValuationFile {...fields} />
      </Fold>
      <Notice tone="error">{refusal}</Notice>
      <Notice tone="warning">{caution}</Notice>
      <Card title="Your bids, in words">
        {spec ? (
          <BidsInWords auction={auction} spec={spec} label="What you have said" warns />
        ) : (
          <p class="muted">They appear here once the form is complete.</p>
        )}
        <Fold title="Try a set of lots">
          <Calculator key={auction.edits?.length} auction={auction} valuation={valuation} />
        </Fold>
      </Card>
      <Rules auction={auction} />
      {inLobby && !auction.demo && <WhoBids {...props} />}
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
