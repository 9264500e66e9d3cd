import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { money } from "../../../shared/money/money.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import type { Valuation } from "../../../shared/valuations/valuation.js";
import { sentence } from "../common/api.js";
import { Notice } from "../common/layout.js";
import { LotPicker } from "../common/lot-picker.js";
import { type Picked, readPicked } from "../common/picked.js";
import { amountWords } from "./words.js";

interface Props {
  auction: Announcement;
  valuation?: Valuation;
}

function verdict({ auction, valuation }: Props, bundle: number[] | undefined): JSX.Element | string {
  if (!valuation) return "Finish the form above first.";
  if (!bundle) return "Correct the count that is marked in red.";
  if (bundle.length === 0) return "No lots are ticked.";
  const [before, after] = amountWords(auction.settings).together;
  try {
    return (
      <>
        {before} <strong>{money(valuation.value(bundle), auction.currency)}</strong>
        {after}
      </>
    );
  } catch (error) {
    return sentence(error);
  }
}

export function Calculator(props: Props): JSX.Element {
  const [picked, setPicked] = useState<Picked>({ items: [] });
  const lots = props.auction.items.map((lot, item) => ({ item, name: lot.name, most: quantityOf(lot) }));
  return (
    <>
      <LotPicker
        label="Tick some lots, to see what they come to together"
        lots={lots}
        picked={picked}
        onChange={setPicked}
      />
      <Notice>{verdict(props, readPicked(picked, lots).bundle)}</Notice>
    </>
  );
}
