import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { quantityOf } from "../../../shared/protocol/market.js";
import { LotView } from "../common/lot-view.js";
import { termsOf } from "../common/lots.js";
import { TypedAmounts } from "../common/typed-amounts.js";
import { LotList } from "./catalogue.js";
import { type FieldsProps, lotsTyped, runsFor } from "./draft.js";
import { UnitFields } from "./unit-fields.js";

type LotProps = FieldsProps & { item: number };

function AmountField({ auction, draft, faults, change, item }: LotProps): JSX.Element {
  const id = useId();
  const lot = auction.items[item];
  const terms = termsOf(lot, auction.currency);
  const fault = faults.get(`value ${item} 0`);
  return (
    <>
      <label class="lot-amount">
        <input
          type="text"
          inputMode="decimal"
          autocomplete="off"
          placeholder="No bid"
          aria-label={terms ? `${lot.name} (${terms})` : lot.name}
          aria-invalid={fault ? true : undefined}
          aria-describedby={fault && id}
          value={draft.values[item] ?? ""}
          onInput={(event) => change({ values: { ...draft.values, [item]: event.currentTarget.value } })}
        />
        {auction.currency && <span class="muted small">{auction.currency}</span>}
      </label>
      {fault && (
        <p id={id} class="fault lot-note">
          {fault}
        </p>
      )}
    </>
  );
}

function LotFields({ isUnbid, ...props }: LotProps & { isUnbid: boolean }): JSX.Element {
  const { auction, draft, item } = props;
  const lot = auction.items[item];
  const { sealed } = auction.settings;
  const several = quantityOf(lot) > 1;
  const amounts = runsFor(draft, item)
    .slice(0, several ? undefined : 1)
    .map(({ value }) => new TypedAmounts().read("", value));
  return (
    <LotView auction={auction} item={item} marked={amounts[0] > 0} unbid={isUnbid}>
      {several ? <UnitFields {...props} /> : <AmountField {...props} />}
      {amounts.some((value) => value > 0 && (sealed ? value < lot.reserve : value <= lot.reserve)) && (
        <p class="lot-note low">To win, an amount must be {sealed ? "at least" : "above"} the reserve.</p>
      )}
    </LotView>
  );
}

/** The catalogue, with a field beside each lot. */
export function LotValues(props: FieldsProps): JSX.Element {
  const { auction, draft, faults } = props;
  // The name of a lot's field has the lot's number as its second word.
  const faulty = [...faults.keys()]
    .filter((field) => /^(value|count) /.test(field))
    .map((field) => Number(field.split(" ")[1]));
  const finder = { own: { title: "My bids only", items: lotsTyped(draft) }, always: new Set(faulty) };
  return (
    <fieldset>
      <legend class="unseen">Each lot on its own</legend>
      <LotList auction={auction} unbid={props.unbid} finder={finder}>
        {(item, isUnbid) => <LotFields key={auction.items[item].name} {...props} item={item} isUnbid={isUnbid} />}
      </LotList>
    </fieldset>
  );
}
