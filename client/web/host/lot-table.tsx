import type { JSX } from "preact";
import { LIMITS } from "../../../shared/limits.js";
import { type Item, quantityOf, unitCount } from "../../../shared/protocol/market.js";
import { count } from "../../../shared/text.js";
import { Field } from "../common/controls.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";

/** What the host has typed over the source's figures, by the field's label. */
export type LotEdits = ReadonlyMap<string, string>;

const quantityLabel = ({ name }: Item): string => `Quantity of ${name}`;
const reserveLabel = ({ name }: Item): string => `Reserve for ${name}`;
const quantityText = (item: Item, edits: LotEdits): string =>
  edits.get(quantityLabel(item)) ?? String(quantityOf(item));
const reserveText = (item: Item, edits: LotEdits): string => edits.get(reserveLabel(item)) ?? typed(item.reserve);

/** A quantity that is at fault stays as the source had it. */
export function readLots(source: readonly Item[], edits: LotEdits): { items: Item[]; faults: Map<string, string> } {
  const amounts = new TypedAmounts();
  const items = source.map((item) => {
    const units = amounts.count(quantityLabel(item), quantityText(item, edits), LIMITS.units) || quantityOf(item);
    const reserve = amounts.read(reserveLabel(item), reserveText(item, edits));
    return { ...item, reserve, quantity: units > 1 ? units : undefined };
  });
  if (unitCount(items) > LIMITS.units) {
    const largest = items.reduce((a, b) => (quantityOf(b) > quantityOf(a) ? b : a));
    amounts.insist(quantityLabel(largest), false, `An auction can have at most ${count(LIMITS.units, "unit")} in all.`);
  }
  return { items, faults: amounts.faults };
}

export function LotTable({
  source,
  edits,
  faults,
  onEdit,
}: {
  source: readonly Item[];
  edits: LotEdits;
  faults: ReadonlyMap<string, string>;
  onEdit(edits: LotEdits): void;
}): JSX.Element {
  const cell = (label: string, value: string, placeholder?: string): JSX.Element => (
    <Field
      kind="cell"
      label={label}
      placeholder={placeholder}
      value={value}
      fault={faults.get(label)}
      onInput={(text) => onEdit(new Map(edits).set(label, text))}
    />
  );
  return (
    <div class="scroll stack tight">
      <div class="lot-row muted small" aria-hidden="true">
        <span>Lot</span>
        <span class="figure">Quantity</span>
        <span class="figure">Reserve, each</span>
      </div>
      {source.map((item) => (
        <div class="lot-row" key={item.name}>
          <span>{item.name}</span>
          {cell(quantityLabel(item), quantityText(item, edits))}
          {cell(reserveLabel(item), reserveText(item, edits), "0")}
        </div>
      ))}
    </div>
  );
}
