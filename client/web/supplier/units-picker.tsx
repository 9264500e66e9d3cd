import type { JSX } from "preact";
import { type Item, quantityOf } from "../../../shared/protocol/market.js";
import { Field, Toggle } from "../common/controls.js";
import { useLotFinder } from "../common/lot-finder.js";

type Counts = [lot: string, units: string][];

/** A tick for each lot, and a count for each ticked one that has several units. It starts at all of them. */
export function UnitsPicker(props: {
  label: string;
  items: readonly Item[];
  counts: Counts;
  faultOf(lot: string): string | undefined;
  onChange(counts: Counts): void;
}): JSX.Element {
  const { counts, onChange } = props;
  const ticked = new Map(counts);
  const lots = props.items.map((lot, item) => ({ ...lot, item }));
  const own = lots.filter(({ name }) => ticked.has(name));
  const numbers = new Set(own.map(({ item }) => item));
  const { above, found, below } = useLotFinder(lots, {
    own: { title: "Ticked only", items: numbers },
    always: numbers,
    page: 30,
  });
  return (
    <fieldset class="stack tight">
      <legend>{props.label}</legend>
      {above}
      <div class="toggles">
        {found.map((lot) => (
          <Toggle
            key={lot.name}
            checked={ticked.has(lot.name)}
            onChange={(on) =>
              onChange(
                on ? [...counts, [lot.name, String(quantityOf(lot))]] : counts.filter(([name]) => name !== lot.name),
              )
            }
          >
            {lot.name}
          </Toggle>
        ))}
      </div>
      {below}
      {own
        .filter((lot) => quantityOf(lot) > 1 || ticked.get(lot.name) !== "1")
        .map(({ name }) => (
          <Field
            key={name}
            kind="amount"
            label={`Units of ${name}`}
            value={ticked.get(name) ?? ""}
            fault={props.faultOf(name)}
            onInput={(text) => onChange([...ticked.set(name, text)])}
          />
        ))}
    </fieldset>
  );
}
