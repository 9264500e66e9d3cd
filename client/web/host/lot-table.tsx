import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Button, Field, useLotSearch } from "../common/controls.js";
import { useSomeOf } from "../common/some-of.js";
import { withCurrency } from "./billing.js";
import { faultKey, LOT_SIDES, type LotDraft, type LotField, type LotSide } from "./lot-drafts.js";

const FIELDS: LotField[] = ["name", "quantity", "reserve", "description", "category", "number"];

interface LotTableProps {
  lots: readonly LotDraft[];
  /** By `faultKey`. */
  faults: ReadonlyMap<string, string>;
  currency?: string;
  side?: LotSide;
  onChange(lot: LotDraft, field: LotField, text: string): void;
  /** Without it the list is fixed, names and all. */
  onRemove?(lot: LotDraft): void;
}

function LotRow({
  lot,
  number,
  faults,
  side = "sell",
  onChange,
  onRemove,
}: LotTableProps & { lot: LotDraft; number: number }): JSX.Element {
  const name = lot.name.trim() || `lot ${number}`;
  const field = (which: LotField): Pick<Parameters<typeof Field>[0], "value" | "fault" | "onInput"> => ({
    value: lot[which],
    fault: faults.get(faultKey(lot, which)),
    onInput: (text) => onChange(lot, which, text),
  });
  return (
    <div class="lot-row">
      {onRemove ? (
        <Field unlabelled label={`Name of lot ${number}`} placeholder="Name" {...field("name")} />
      ) : (
        <strong>{lot.name}</strong>
      )}
      <Field kind="cell" label={`Quantity of ${name}`} {...field("quantity")} />
      <Field
        kind="cell"
        label={`${LOT_SIDES[side].price} for ${name}`}
        placeholder={LOT_SIDES[side].none}
        {...field("reserve")}
      />
      <div class="filing">
        <Field unlabelled label={`Number of ${name}`} placeholder="No." {...field("number")} />
        <Field unlabelled label={`Category of ${name}`} placeholder="Category" {...field("category")} />
      </div>
      <Field
        kind="lines"
        rows={1}
        unlabelled
        label={`Description of ${name}`}
        placeholder="Description"
        {...field("description")}
      />
      {onRemove ? (
        <Button look="danger" label={`Take out ${name}`} onClick={() => onRemove(lot)}>
          Take out
        </Button>
      ) : (
        field("name").fault && <p class="fault">{field("name").fault}</p>
      )}
    </div>
  );
}

export function LotTable(props: LotTableProps): JSX.Element {
  const { lots, faults, currency, side = "sell" } = props;
  // A lot that is new, or was at fault, stays in view: it must not vanish under the host's fingers.
  const pinned = useRef(new Set<number>()).current;
  for (const lot of lots)
    if (!lot.origin || FIELDS.some((field) => faults.has(faultKey(lot, field)))) pinned.add(lot.key);
  const rows = lots.map((lot, at) => ({ lot, number: at + 1, name: lot.origin?.name ?? lot.name }));
  const [searchBox, found] = useLotSearch(rows);
  const matching = new Set(found);
  const stays = ({ lot }: (typeof rows)[number]): boolean => pinned.has(lot.key);
  const [shown, more] = useSomeOf(
    rows.filter((row) => matching.has(row) || stays(row)),
    20,
    stays,
  );
  return (
    <div class="stack tight">
      {searchBox}
      <div class="lot-row heads muted small" aria-hidden="true">
        <span>Lot</span>
        <span class="figure">Quantity</span>
        <span class="figure">{withCurrency(LOT_SIDES[side].price, currency)}</span>
      </div>
      {shown.map(({ lot, number }) => (
        <LotRow key={lot.key} {...props} lot={lot} number={number} />
      ))}
      {shown.length === 0 && lots.length > 0 && <p class="empty">No lot has such a name.</p>}
      {more}
    </div>
  );
}
