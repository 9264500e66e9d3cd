import type { JSX } from "preact";
import { quantityOf } from "../../../shared/protocol/market.js";
import { Button, Field } from "../common/controls.js";
import { inCurrency } from "../common/lots.js";
import { type FieldsProps, type Run, runsFor } from "./draft.js";
import { amountWords } from "./words.js";

/** How many units of a lot she wants and what each is worth, then how many more at a lower figure, and so on. */
export function UnitFields({ auction, draft, faults, change, item }: FieldsProps & { item: number }): JSX.Element {
  const lot = auction.items[item];
  const runs = runsFor(draft, item);
  const set = ([first, ...further]: Run[]): void =>
    change({
      values: { ...draft.values, [item]: first.value },
      counts: { ...draft.counts, [item]: first.count },
      further: { ...draft.further, [item]: further },
    });
  return (
    <fieldset class="lot-units stack tight">
      <legend class="unseen">{lot.name}</legend>
      {runs.map((run, at) => (
        <div class="pair" key={at}>
          <Field
            kind="number"
            label={at === 0 ? "How many?" : "Further units"}
            value={run.count}
            fault={faults.get(`count ${item} ${at}`)}
            onInput={(count) => set(runs.with(at, { ...run, count }))}
          />
          <Field
            kind="number"
            label={(at === 0 ? amountWords(auction.settings).eachUnit : "Each of those") + inCurrency(auction)}
            placeholder="No bid"
            value={run.value}
            fault={faults.get(`value ${item} ${at}`)}
            onInput={(value) => set(runs.with(at, { ...run, value }))}
          />
        </div>
      ))}
      <div class="row">
        {runs.length < quantityOf(lot) && (
          <Button look="quiet" onClick={() => set([...runs, { count: "", value: "" }])}>
            Add more at a lower amount
          </Button>
        )}
        {runs.length > 1 && (
          <Button look="danger" onClick={() => set(runs.slice(0, -1))}>
            Remove the last row
          </Button>
        )}
      </div>
    </fieldset>
  );
}
