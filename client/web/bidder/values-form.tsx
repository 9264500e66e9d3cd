import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { quantityOf, type ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { readBack } from "../../../shared/read-back.js";
import { amount } from "../../../shared/text.js";
import { showsComplements } from "../../../shared/valuations/complements.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { checkCeiling, type Valuation } from "../../../shared/valuations/valuation.js";
import { sentence } from "../common/api.js";
import { Button, Choices, Form } from "../common/controls.js";
import { Card, Notice, Scroll } from "../common/layout.js";
import { LotPicker } from "../common/lot-picker.js";
import { type Picked, readPicked } from "../common/picked.js";
import { useKept } from "../common/storage.js";
import { draftOf } from "./dealt-draft.js";
import { blankDraft, KINDS, readDraft } from "./draft.js";
import { DraftFields } from "./draft-fields.js";
import type { SeatControl } from "./use-seat.js";

function load(
  spec: ValuationSpec | undefined,
  { items, settings }: Announcement,
): { valuation?: Valuation; refusal?: string; caution?: string } {
  try {
    const valuation = spec && new ValuationLoader(items, settings.mechanism).load(spec);
    if (valuation) checkCeiling(valuation, settings.maxBid);
    const { packages } = rulesOf(settings).cautions(settings);
    return { valuation, caution: packages && valuation && showsComplements(valuation) ? packages : undefined };
  } catch (error) {
    return { refusal: sentence(error) };
  }
}

function ReadBack({ auction, spec }: { auction: Announcement; spec?: ValuationSpec }): JSX.Element {
  return (
    <Card title="Your bids, in words">
      {spec ? (
        <Scroll label="What you have said">
          <ul class="stack tight">
            {readBack(spec, auction.items).map((words, at) => (
              <li key={at}>{words}</li>
            ))}
          </ul>
        </Scroll>
      ) : (
        <p class="muted">They appear here once the form is complete.</p>
      )}
    </Card>
  );
}

function verdict(valuation: Valuation | undefined, bundle: number[] | undefined): JSX.Element | string {
  if (!valuation) return "Finish your values first.";
  if (!bundle) return "Mend the marked count first.";
  if (bundle.length === 0) return "No lots are ticked.";
  try {
    return (
      <>
        Together these are worth <strong>{amount(valuation.value(bundle))}</strong> to you.
      </>
    );
  } catch (error) {
    return sentence(error);
  }
}

function Calculator({ auction, valuation }: { auction: Announcement; valuation?: Valuation }): JSX.Element {
  const [picked, setPicked] = useState<Picked>({ items: [] });
  const lots = auction.items.map((lot, item) => ({ item, name: lot.name, most: quantityOf(lot) }));
  return (
    <Card title="Try a bundle">
      <LotPicker
        label="Tick some lots, to see whether you were understood"
        lots={lots}
        picked={picked}
        onChange={setPicked}
      />
      <Notice>{verdict(valuation, readPicked(picked, lots).bundle)}</Notice>
    </Card>
  );
}

const PRIVACY = [
  {
    value: "private",
    title: "This page bids for me",
    notes: ["Your values stay on this device, and only its answers are sent. Keep the page open."],
  },
  {
    value: "lodged",
    title: "The server bids for me",
    notes: [
      "You can then leave. All your values are sent to the server and stored there, where whoever runs it can read them. Other bidders cannot.",
    ],
  },
] as const;

/** The draft is kept by token, so it is still there when the host runs the auction again. */
export function ValuesForm({
  auction,
  view,
  seat,
  token,
}: {
  auction: Announcement;
  view: BidderView;
  seat: SeatControl;
  token: string;
}): JSX.Element {
  const [draft, change] = useKept(`draft:${token}`, blankDraft);
  const { privacy } = draft;
  const [tried, setTried] = useState(false);
  const deal = (): void => void (view.dealt && change({ ...draftOf(view.dealt, auction.items), privacy }));
  const newlyDealt = view.dealt !== null && JSON.stringify(view.dealt) !== draft.dealt;
  useEffect(() => void (newlyDealt && deal()), [newlyDealt]);

  const { valuation: spec, faults, unanswered } = useMemo(() => readDraft(draft, auction.items), [draft, auction]);
  const { valuation, refusal, caution } = useMemo(() => load(spec, auction), [spec, auction]);
  const inLobby = view.phase === "lobby";
  const submit = (): void => {
    setTried(true);
    if (!spec || !valuation) return;
    if (valuation.items.length > 0 || confirm("You have given no lot a value, so you will win nothing. Go on?"))
      seat.confirm(spec, inLobby && privacy === "lodged");
  };
  // A field that is merely still empty is no fault until she tries to go on.
  const shownFaults = new Map([...faults].filter(([field]) => tried || !unanswered.has(field)));

  return (
    <Form onSubmit={submit}>
      <Notice tone="warning">{!inLobby && "The auction has started and is waiting for your values."}</Notice>
      <Card title="What are the lots worth to you?" featured>
        {view.dealt && (
          <Notice>
            The host dealt you values, and so knows them. You may bid with others; your result then shows what that
            gained you.{" "}
            <Button look="quiet" onClick={deal}>
              Reset to them
            </Button>
          </Notice>
        )}
        <Choices
          label="How do several lots add up for you?"
          value={draft.kind}
          options={KINDS}
          onChange={(kind) => change({ kind })}
        />
        <DraftFields auction={auction} bidder={view.name} draft={draft} faults={shownFaults} change={change} />
        <Notice tone="error">{refusal}</Notice>
        <Notice tone="warning">{caution}</Notice>
      </Card>
      <ReadBack auction={auction} spec={spec} />
      <Calculator auction={auction} valuation={valuation} />
      {inLobby && (
        <Card title="Who bids for you?">
          <Choices
            label="Who answers the auctioneer?"
            value={privacy}
            options={PRIVACY}
            onChange={(chosen) => change({ privacy: chosen })}
          />
        </Card>
      )}
      <div class="action-bar">
        <Notice tone="error">
          {tried &&
            !valuation &&
            (refusal ?? (faults.size > 0 ? "Mend the marked fields first." : "Choose a file first."))}
        </Notice>
        <Button look="primary">{inLobby && privacy === "lodged" ? "Lodge my values" : "I am ready"}</Button>
      </div>
    </Form>
  );
}
