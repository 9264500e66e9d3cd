import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import type { Offer } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { oddPrices } from "../../../shared/tenders/odd-prices.js";
import { bidInWords } from "../../../shared/words/offer.js";
import type { SupplierView } from "../../bidder/supplier.js";
import { Button, Form } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice } from "../common/layout.js";
import { OfferInWords } from "../common/offer-in-words.js";
import { BidSheet } from "./bid-sheet.js";
import { LotPrices } from "./lot-prices.js";
import { type OfferDraft, readOffer } from "./offer-draft.js";
import { Packages, WholeOffer } from "./packages.js";
import { Trial } from "./trial.js";
import type { SupplierControl } from "./use-supplier.js";

interface Props {
  auction: Announcement;
  view: SupplierView;
  supplier: SupplierControl;
  draft: OfferDraft;
  change(change: Partial<OfferDraft>): void;
  onSave(offer: Offer): void;
}

export function OfferForm({ auction, view, supplier, draft, change, onSave }: Props): JSX.Element {
  const { items, currency } = auction;
  const [tried, setTried] = useState(false);
  const { offer, keys, faults, unanswered } = useMemo(() => readOffer(draft, items, currency), [draft, items]);
  const odd = useMemo(() => (offer ? oddPrices(offer, items, view.earlierOffer) : new Map<number, string>()), [offer]);
  const submit = (): void => {
    setTried(true);
    if (!offer) return;
    const doubts = [...odd].slice(0, 8).map(([bid, why]) => `${bidInWords(offer.bids[bid])}: ${why}.`);
    if (
      odd.size > 0 &&
      !confirm(
        [`${count(odd.size, "price looks", "prices look")} odd:`, ...doubts, "Save the offer as it is?"].join("\n"),
      )
    )
      return;
    if (offer.bids.length > 0 || confirm("You have priced nothing, so you will be awarded nothing. Go on?"))
      onSave(offer);
  };
  const props = {
    ...{ id: auction.id, items, currency, draft, change },
    // A field that is merely still empty is no fault until she tries to save.
    faults: new Map([...faults].filter(([field]) => tried || !unanswered.has(field))),
    queries: new Map([...odd].map(([bid, why]) => [keys[bid], why])),
  };
  const waiting =
    supplier.connection === "open" ? "Saving…" : "Not saved yet: there is no connection. Keep this page open.";
  return (
    <Form onSubmit={submit}>
      <Card title="Your prices" featured>
        <p>
          Give your price for one unit of each lot that you would supply{currency && `, in ${currency}`}. You may be
          awarded any of them, and any number of units, unless you say otherwise.
        </p>
        <Fold title="Use a spreadsheet" open={items.length > 30}>
          <BidSheet {...props} bidder={view.name} />
        </Fold>
        <LotPrices {...props} />
      </Card>
      <Card title="Packages">
        <Packages {...props} />
      </Card>
      <Card title="On your whole offer">
        <WholeOffer {...props} />
      </Card>
      <Card title="Your offer, in words">
        {offer ? (
          <>
            <OfferInWords auction={auction} offer={offer} label="What you have said" />
            <Fold title="Try a set of lots">
              <Trial auction={auction} offer={offer} />
            </Fold>
          </>
        ) : (
          <p class="muted">It appears here once the form is complete.</p>
        )}
      </Card>
      <div class="action-bar bidder-bar">
        <Notice tone="error">
          {(tried && !offer && "Correct the fields that are marked in red.") || supplier.refusal}
        </Notice>
        <p class="small" role="status">
          {supplier.saving
            ? waiting
            : offer?.bids.length
              ? `${count(offer.bids.length, "price")}, not saved yet.`
              : "Nothing counts until you save."}
        </p>
        <Button look="primary">Save my offer</Button>
      </div>
    </Form>
  );
}
