import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { listOf } from "../../../shared/basics/text.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import { Button, Field } from "../common/controls.js";
import { LotPicker } from "../common/lot-picker.js";
import { inCurrency, termsOf } from "../common/lots.js";
import { alternativesIn, type DraftPackage, type FieldsProps, withoutPackage } from "./draft.js";
import { amountWords } from "./words.js";

/** With more packages than this, only one is open, so that the form stays short and quick. */
const MOST_OPEN = 4;

function summaryOf({ auction }: FieldsProps, { items, counts, value }: DraftPackage): string {
  const names = items.map((item) => {
    const units = counts?.[item] ?? "1";
    return `${units === "1" ? "" : `${units} × `}${auction.items[item].name}`;
  });
  return `${listOf(names) || "No lots"} for ${value || 0}`;
}

function OpenPackage({ auction, draft: { packages }, faults, change, at }: FieldsProps & { at: number }): JSX.Element {
  const edit = (news: Partial<DraftPackage>): void =>
    change({ packages: packages.with(at, { ...packages[at], ...news }) });
  return (
    <>
      <LotPicker
        label={`Lots in package ${at + 1}`}
        lots={auction.items.map((lot, item) => ({
          item,
          name: lot.name,
          category: lot.category,
          most: quantityOf(lot),
          note: termsOf(lot, auction.currency),
        }))}
        picked={packages[at]}
        onChange={edit}
      />
      <Field
        kind="amount"
        label={amountWords(auction.settings).package(at + 1) + inCurrency(auction)}
        value={packages[at].value}
        fault={faults.get(`package ${at}`)}
        onInput={(value) => edit({ value })}
      />
    </>
  );
}

/** One part holds packages of which she wants at most one. */
export function PackageFields(props: FieldsProps): JSX.Element {
  const { draft, faults, change } = props;
  const { packages } = draft;
  const [editing, setEditing] = useState(-1);
  const isOpen = (at: number): boolean =>
    packages.length <= MOST_OPEN ||
    at === editing ||
    packages[at].items.length === 0 ||
    faults.has(`package ${at}`) ||
    faults.has(`counts ${at}`);
  const remove = (at: number): void => {
    change({ packages: withoutPackage(packages, at) });
    setEditing(-1);
  };
  const addAlternative = (at: number): void =>
    change({ packages: packages.toSpliced(at, 0, { items: [], value: "", orElse: true }) });
  return (
    <>
      {alternativesIn(packages).map((places, part) => (
        <div class="part stack" key={part}>
          {places.map((at, place) => (
            // A package that is open for its fault must stay open as she mends it.
            <div class="stack tight" key={at} onFocusIn={() => isOpen(at) && setEditing(at)}>
              {place > 0 && <p class="joint">or else</p>}
              {isOpen(at) ? <OpenPackage {...props} at={at} /> : <p>{summaryOf(props, packages[at])}</p>}
              <div class="row">
                {!isOpen(at) && (
                  <Button look="quiet" onClick={() => setEditing(at)}>
                    Change package {at + 1}
                  </Button>
                )}
                {place === places.length - 1 && (
                  <Button look="quiet" onClick={() => addAlternative(at + 1)}>
                    Or else, in place of package {at + 1}…
                  </Button>
                )}
                <Button look="danger" onClick={() => remove(at)}>
                  Remove package {at + 1}
                </Button>
              </div>
            </div>
          ))}
        </div>
      ))}
    </>
  );
}
