import type { JSX } from "preact";
import type { Offer } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { offerInWords } from "../../../shared/words/offer.js";
import { Scroll } from "./layout.js";
import { useSomeOf } from "./some-of.js";

export function OfferInWords({
  auction,
  offer,
  label,
}: {
  auction: Announcement;
  offer: Offer;
  label: string;
}): JSX.Element {
  const [shown, more] = useSomeOf(offerInWords(offer), 50);
  return (
    <Scroll label={label}>
      <ul class="rows">
        {shown.map((words, at) => (
          <li key={at}>{words}</li>
        ))}
        {auction.currency && <li class="muted small">Amounts are in {auction.currency}.</li>}
      </ul>
      {more}
    </Scroll>
  );
}
