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

function Caps({ auction, draft, faults, change }: FieldsProps): JSX.Element {
  return (
    <fieldset class="stack tight">
      <legend>Limits, if you have any</legend>
      <Field
        kind="amount"
        label={`Never more than this amount in all${inCurrency(auction)}`}
        value={draft.budget}
        fault={faults.get("budget")}
        onInput={(budget) => change({ budget })}
      />
      <Field
        kind="amount"
        label="Never more than this many lots or units"
        value={draft.mostUnits}
        fault={faults.get("most units")}
        onInput={(mostUnits) => change({ mostUnits })}
      />
    </fieldset>
  );
}

/** One card holds packages of which she wants at most one. Where packages combine, there can be several cards. */
export function PackageFields(props: FieldsProps): JSX.Element {
  const { draft, faults, change } = props;
  const { packages } = draft;
  const combine = draft.kind === "or";
  const [editing, setEditing] = useState(-1);
  const isOpen = (at: number): boolean =>
    packages.length <= MOST_OPEN || at === editing || faults.has(`package ${at}`) || faults.has(`counts ${at}`);
  const add = (at: number, orElse: boolean): void => {
    change({ packages: packages.toSpliced(at, 0, { items: [], value: "", orElse }) });
    setEditing(at);
  };
  const remove = (at: number): void => {
    change({ packages: withoutPackage(packages, at) });
    setEditing(-1);
  };
  return (
    <>
      {(combine ? alternativesIn(packages) : [[...packages.keys()]]).map((places, card) => (
        <div class="card" key={card}>
          {places.map((at, place) => (
            // A package that is open for its fault must stay open as she mends it.
            <div class="stack tight" key={at} onFocusIn={() => isOpen(at) && setEditing(at)}>
              {at > 0 && <p class="joint">{place > 0 ? "or else" : "and in any case"}</p>}
              {isOpen(at) ? <OpenPackage {...props} at={at} /> : <p>{summaryOf(props, packages[at])}</p>}
              <div class="row">
                {!isOpen(at) && (
                  <Button look="quiet" onClick={() => setEditing(at)}>
                    Change package {at + 1}
                  </Button>
                )}
                {packages.length > 1 && (
                  <Button look="danger" onClick={() => remove(at)}>
                    Remove package {at + 1}
                  </Button>
                )}
              </div>
            </div>
          ))}
          {combine && (
            <div>
              <Button onClick={() => add(places[0] + places.length, true)}>
                Or else, in place of package {places[0] + places.length}…
              </Button>
            </div>
          )}
        </div>
      ))}
      <div>
        <Button onClick={() => add(packages.length, !combine)}>
          {combine ? "Add a package that I want in any case" : "Add a package"}
        </Button>
      </div>
      {combine && <Caps {...props} />}
    </>
  );
}
