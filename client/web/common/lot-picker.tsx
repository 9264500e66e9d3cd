import type { JSX } from "preact";
import { written } from "../../../shared/basics/locale.js";
import { ascending } from "../../../shared/bundles/bundles.js";
import { Field, Toggle } from "./controls.js";
import { useLotFinder } from "./lot-finder.js";
import { type Picked, readPicked } from "./picked.js";

export interface Lot {
  item: number;
  name: string;
  /** How many of its units may be picked. */
  most: number;
  note?: string;
  category?: string;
}

/** A tick for each lot, and a count for each ticked lot of which she may pick several. */
export function LotPicker({
  label,
  lots,
  picked,
  onChange,
}: {
  label: string;
  lots: readonly Lot[];
  picked: Picked;
  onChange(picked: Picked): void;
}): JSX.Element {
  const { items, counts } = picked;
  const { above, found, below } = useLotFinder(lots, { own: { title: "Ticked only", items: new Set(items) } });
  const { faults } = readPicked(picked, lots);
  const toCount = lots.filter(({ item, most }) => items.includes(item) && (most > 1 || faults.has(item)));
  return (
    <fieldset class="stack tight">
      <legend>{label}</legend>
      {above}
      <div class="toggles">
        {found.map(({ item, name, note }) => (
          <Toggle
            key={item}
            checked={items.includes(item)}
            onChange={(on) =>
              onChange({ counts, items: on ? ascending([...items, item]) : items.filter((other) => other !== item) })
            }
          >
            {name} {note && <span class="muted small">{note}</span>}
          </Toggle>
        ))}
      </div>
      {below}
      {toCount.map(({ item, name, most }) => (
        <Field
          key={item}
          kind="amount"
          label={`How many of ${name}? Up to ${written(most)}`}
          value={counts?.[item] ?? "1"}
          fault={faults.get(item)}
          onInput={(text) => onChange({ items, counts: { ...counts, [item]: text } })}
        />
      ))}
    </fieldset>
  );
}
