import type { JSX } from "preact";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { readBack } from "../../../shared/words/read-back.js";
import { Scroll } from "../common/layout.js";
import { amountWords } from "./words.js";

export function BidsInWords({
  auction,
  spec,
  label,
  dealt,
}: {
  auction: Announcement;
  spec: ValuationSpec;
  label: string;
  /** They are true values, whatever her own amounts are called. */
  dealt?: boolean;
}): JSX.Element {
  return (
    <Scroll label={label}>
      <ul class="rows">
        {readBack(spec, auction.items).map((words, at) => (
          <li key={at}>{dealt ? words : amountWords(auction.settings).reword(words, spec)}</li>
        ))}
        {auction.currency && <li class="muted small">Amounts are in {auction.currency}.</li>}
      </ul>
    </Scroll>
  );
}
