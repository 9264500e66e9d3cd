import type { JSX } from "preact";
import type { Offer } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { takenInWords } from "../../../shared/words/offer.js";
import { explainAward, type OwnAward } from "../../../shared/words/tender.js";

/** A letter of award or regret. The buyer prints the same one that the supplier sees. */
export function Letter({ auction, own, offer }: { auction: Announcement; own: OwnAward; offer?: Offer }): JSX.Element {
  const { name, bids, noShow } = own.result;
  const [outcome, ...remarks] = explainAward(own);
  return (
    <article class="letter stack" aria-label={`Letter to ${name}`}>
      <p class="muted small">
        {auction.name} · reference {auction.id}
      </p>
      <h2>
        {bids.length > 0 ? "Award" : "Outcome"} for {name}
      </h2>
      <p>
        {noShow
          ? "Thank you for considering this tender."
          : bids.length > 0
            ? "Thank you for your offer."
            : "Thank you for your offer. We regret that we cannot accept it this time."}
      </p>
      <p class="lead">{outcome}</p>
      {offer && bids.length > 0 && (
        <>
          <p>
            It is made up of these parts of your offer
            {offer.fixed || offer.discounts?.length ? ", with its overall charge and discount where they apply" : ""}:
          </p>
          <ul class="bullets">
            {takenInWords(offer, bids).map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        </>
      )}
      {remarks.map((remark) => (
        <p key={remark}>{remark}</p>
      ))}
      {auction.description && <p class="small as-typed">{auction.description}</p>}
    </article>
  );
}
