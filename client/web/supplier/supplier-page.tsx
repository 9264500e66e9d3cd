import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { written } from "../../../shared/basics/locale.js";
import { cautionOfEarlyStop } from "../../../shared/payments/early-stop.js";
import { linkTo } from "../../../shared/protocol/links.js";
import type { Offer } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { explainNews } from "../../../shared/words/notices.js";
import { TENDER_PAYMENTS } from "../../../shared/words/tender.js";
import type { SupplierView } from "../../bidder/supplier.js";
import { AboutAuction } from "../bidder/closing.js";
import { ReceiptCard } from "../bidder/receipt-card.js";
import { Acknowledged, Borrowed, Concealed, ForeignChanges, whoCanRead } from "../bidder/sealed.js";
import { SeatFailure } from "../bidder/seat-failure.js";
import type { Secret } from "../bidder/secret.js";
import { MailMyLink, OwnLink } from "../bidder/way-back.js";
import { hasClosed, useClosing } from "../common/clock.js";
import { Button } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Loading, Notice, Page, Pill, Reconnecting } from "../common/layout.js";
import { Letter } from "../common/letter.js";
import { OfferInWords } from "../common/offer-in-words.js";
import { brandOf } from "../common/organiser.js";
import { useKept } from "../common/storage.js";
import { blankOffer, draftOfOffer } from "./offer-draft.js";
import { OfferForm } from "./offer-form.js";
import { Trial } from "./trial.js";
import { type SupplierControl, useSupplier } from "./use-supplier.js";

interface Props {
  auction: Announcement;
  view: SupplierView;
  supplier: SupplierControl;
  secret: Secret;
}

function HowItIsAwarded({ auction: { settings, overbuy }, view: { handicap } }: Props): JSX.Element {
  const paragraphs = [
    "The buyer takes the combination of offers that costs least in all, under rules that were fixed before the first offer came. A lot can be shared between suppliers, or left unbought if it is too dear.",
    overbuy && "More of a lot may be awarded than is needed, so winning packages can overlap.",
    TENDER_PAYMENTS[settings.payment ?? "vcg"].does,
    handicap &&
      `In that comparison your prices count ${written(Math.abs(handicap), 0, 4)}% ${handicap > 0 ? "higher" : "lower"}. That does not change what you are paid.`,
    settings.review && "After seeing the offers, the buyer may add rules before awarding, or ask for another round.",
    cautionOfEarlyStop(settings),
    whoCanRead("offer", "buyer"),
  ];
  return (
    <Fold title="How is it awarded, and who sees my prices?" open={Boolean(handicap)}>
      {paragraphs.map((text) => text && <p key={text}>{text}</p>)}
    </Fold>
  );
}

/** Until the close. */
function Open(props: Props): JSX.Element {
  const { auction, view, supplier, secret } = props;
  const { offer, earlierOffer } = view;
  // `editing` is when her offer had last been saved as she opened the form, so that the next save closes it.
  const [draft, change] = useKept(`offer:${secret.address.token}`, () => ({ ...blankOffer(), editing: "", round: 1 }));
  const [sent, setSent] = useState(false);
  const lastSaved = view.lodgings?.at(-1)?.at ?? "never";
  const edit = (from?: Offer): void =>
    change({ ...(from && draftOfOffer(from, auction.items)), editing: lastSaved, round: auction.round ?? 1 });
  useEffect(() => void (earlierOffer && !offer && draft.round !== auction.round && edit(earlierOffer)), []);
  useEffect(() => {
    if (!sent || supplier.saving) return;
    if (!supplier.refusal) change({ editing: "" });
    setSent(false);
  }, [sent, supplier.saving]);
  const save = (next: Offer): void => {
    supplier.offer(next);
    setSent(true);
  };
  const withdraw = (): void => {
    if (!confirm("Withdraw your offer? You will be awarded nothing unless you make another.")) return;
    edit(offer);
    supplier.withdraw();
  };

  if (!view.lodged || draft.editing === lastSaved)
    return (
      <>
        <Notice>
          {view.lodged && (
            <>
              Your saved offer stands until you save a new one.{" "}
              <Button look="quiet" onClick={() => change({ editing: "" })}>
                Leave it as it is
              </Button>
            </>
          )}
        </Notice>
        <HowItIsAwarded {...props} />
        <OfferForm {...props} draft={draft} change={change} onSave={save} />
      </>
    );
  if (!offer)
    return (
      <Concealed view={view} noun="offer" onReplace={() => edit()} onWithdraw={withdraw}>
        <MailMyLink address={secret.address} auction={auction} mail={view.mail} />
      </Concealed>
    );
  return (
    <>
      <Card title="Your offer is saved" featured aside={<Pill tone="good">✓ Sealed</Pill>}>
        <Acknowledged acknowledgement={view.acknowledgement} id={auction.id} />
        <OfferInWords auction={auction} offer={offer} label="Your saved offer" />
        <Fold title="Try a set of lots">
          <Trial auction={auction} offer={offer} />
        </Fold>
        <Notice tone="error">{supplier.refusal}</Notice>
        <div class="row apart">
          <Button onClick={() => edit(offer)}>Change my offer</Button>
          <Button look="danger" onClick={withdraw}>
            Withdraw my offer
          </Button>
        </div>
      </Card>
      <OwnLink address={secret.address} auction={auction} mail={view.mail} />
      <HowItIsAwarded {...props} />
    </>
  );
}

function Closed({ auction, view, supplier, secret }: Props): JSX.Element {
  const { receipt, offer, next, phase } = view;
  const nextLink = next && linkTo("bid", { ...secret.address, secret: undefined, auction: next });
  const title =
    next && !receipt
      ? "The buyer has called another round"
      : phase === "cancelled"
        ? "The tender was cancelled"
        : "The tender has closed";
  return (
    <>
      <Notice tone="warning">{supplier.refusal}</Notice>
      {receipt ? (
        <>
          <section class="card featured printed">
            <Letter auction={auction} own={receipt} offer={offer} />
            <div class="unprinted">
              <Button onClick={() => print()}>Print this letter</Button>
            </div>
          </section>
          <ReceiptCard id={auction.id} receipt={receipt} faults={supplier.faults} />
        </>
      ) : (
        <Card title={title} featured>
          <p>
            {phase === "cancelled"
              ? "Nothing was awarded."
              : "The buyer is working out the award. Open your link again later to see it."}
          </p>
        </Card>
      )}
      {nextLink && (
        <div>
          <a class="button primary" href={nextLink}>
            Go to the next round
          </a>
        </div>
      )}
      {offer && (
        <Fold title="Your offer">
          <Acknowledged acknowledgement={view.acknowledgement} id={auction.id} />
          <OfferInWords auction={auction} offer={offer} label="Your offer" />
        </Fold>
      )}
    </>
  );
}

export function SupplierPage({ secret }: { secret: Secret }): JSX.Element {
  const supplier = useSupplier(secret);
  const { auction, view, failure } = supplier;
  useClosing(auction?.settings.closesAt);
  if (failure) return <SeatFailure failure={failure} lodged={view?.lodged} />;
  if (!auction || !view) return <Loading />;
  const props = { auction, view, supplier, secret };
  const isOpen = view.phase === "lobby" && !hasClosed(auction.settings);
  return (
    <Page title={auction.name} look="narrow" brand={brandOf(auction)} aside={<span class="muted">{view.name}</span>}>
      {isOpen && <AboutAuction auction={auction} />}
      <Reconnecting connection={supplier.connection} />
      <Notice tone="warning">
        {isOpen &&
          (auction.round ?? 1) > 1 &&
          `This is round ${auction.round}. The buyer has seen the offers of the round before, which no longer count. To confirm or change yours, save it here.`}
      </Notice>
      <Notice tone="warning">
        {isOpen && view.notices?.map(({ news }) => explainNews(news, auction.currency)).join(" ")}
      </Notice>
      <ForeignChanges view={view} noun="offer" host="buyer" />
      {!isOpen ? (
        <Closed {...props} />
      ) : secret.borrowed ? (
        <Borrowed secret={secret} view={view}>
          {view.offer && <OfferInWords auction={auction} offer={view.offer} label="The saved offer" />}
        </Borrowed>
      ) : (
        <Open {...props} />
      )}
    </Page>
  );
}
