import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { warnOfLowBids } from "../../../shared/words/own-bids.js";
import { readBack } from "../../../shared/words/read-back.js";
import { Notice, Scroll } from "../common/layout.js";
import { limitEffect } from "./limit-effect.js";
import { amountWords } from "./words.js";

/** Finding the limit's effect takes a search, which must not run at each key. */
const TYPING_PAUSE_MS = 300;
const MOST_WARNINGS = 10;

interface Props {
  auction: Announcement;
  spec: ValuationSpec;
  label: string;
  /** They are true values, whatever her own amounts are called. */
  dealt?: boolean;
  /** She can still change them, so she is told which cannot win. */
  warns?: boolean;
}

function Warnings({ auction, spec }: Props): JSX.Element {
  const [effect, setEffect] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setEffect(limitEffect(spec, auction)), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [spec, auction]);
  const low = warnOfLowBids(spec, auction.items, auction.settings.sealed);
  const rest = low.length > MOST_WARNINGS ? ` The same holds for ${low.length - MOST_WARNINGS} more.` : "";
  return (
    <>
      <Notice tone="warning">{low.slice(0, MOST_WARNINGS).join(" ") + rest}</Notice>
      <Notice tone="warning">{effect}</Notice>
    </>
  );
}

export function BidsInWords(props: Props): JSX.Element {
  const { auction, spec, label, dealt, warns } = props;
  return (
    <>
      <Scroll label={label}>
        <ul class="rows">
          {readBack(spec, auction.items).map((words, at) => (
            <li key={at}>{dealt ? words : amountWords(auction.settings).reword(words, spec)}</li>
          ))}
          {auction.currency && <li class="muted small">Amounts are in {auction.currency}.</li>}
        </ul>
      </Scroll>
      {warns && <Warnings {...props} />}
    </>
  );
}
