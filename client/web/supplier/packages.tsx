import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../../shared/basics/limits.js";
import { listOf } from "../../../shared/basics/text.js";
import { Button, Field } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { inCurrency } from "../common/lots.js";
import { useSomeOf } from "../common/some-of.js";
import { GROUP_HINT, Query } from "./lot-prices.js";
import { type DraftProps, NO_TERMS, type PackageDraft, packageKey, type Terms } from "./offer-draft.js";
import { UnitsPicker } from "./units-picker.js";

function OpenPackage({ at, ...props }: DraftProps & { at: number }): JSX.Element {
  const { items, draft, faults, change } = props;
  const [entry, key] = [draft.packages[at], packageKey(at)];
  const set = (news: Partial<PackageDraft>): void =>
    change({ packages: draft.packages.with(at, { ...entry, ...news }) });
  const field = (which: keyof Terms | "group"): Pick<Parameters<typeof Field>[0], "value" | "fault" | "onInput"> => ({
    value: entry[which],
    fault: faults.get(`${key} ${which}`),
    onInput: (text) => set({ [which]: text }),
  });
  return (
    <>
      <UnitsPicker
        label={`Lots in package ${at + 1}`}
        items={items}
        counts={entry.counts}
        faultOf={(lot) => faults.get(`${key} ${lot} units`)}
        onChange={(counts) => set({ counts })}
      />
      <Field kind="amount" label={`Price for all of package ${at + 1}${inCurrency(props)}`} {...field("price")} />
      <Fold
        title="Either-or, repeats and charges"
        open={`${entry.group}${entry.least}${entry.most}${entry.fixed}` !== ""}
      >
        <Field label="Either-or label" hint={GROUP_HINT} {...field("group")} />
        <div class="terms">
          <Field kind="number" label="Least times" placeholder="1" {...field("least")} />
          <Field kind="number" label="Most times" placeholder="1" {...field("most")} />
          <Field kind="number" label="Fixed charge" placeholder="None" {...field("fixed")} />
        </div>
      </Fold>
    </>
  );
}

/** One package is open at a time, beside any that is at fault. */
export function Packages(props: DraftProps): JSX.Element {
  const { draft, faults, queries, change } = props;
  const { packages } = draft;
  const [editing, setEditing] = useState(-1);
  const faulty = new Set([...faults.keys()].map((key) => /^package \d+/.exec(key)?.[0]));
  const isOpen = (at: number): boolean => at === editing || faulty.has(packageKey(at));
  const [shown, more] = useSomeOf([...packages.keys()], 20, (at) => isOpen(at) || queries.has(packageKey(at)));
  const add = (): void => {
    change({ packages: [...packages, { ...NO_TERMS, counts: [], group: "" }] });
    setEditing(packages.length);
  };
  const remove = (at: number): void => {
    change({ packages: packages.toSpliced(at, 1) });
    setEditing(-1);
  };
  return (
    <>
      <p class="muted small">
        A package is awarded whole or not at all, so you can ask less for lots that you would rather have together.
      </p>
      {shown.map((at) => (
        <div class="part stack tight" key={at} onFocusIn={() => isOpen(at) && setEditing(at)}>
          {isOpen(at) ? (
            <OpenPackage {...props} at={at} />
          ) : (
            <p>{`${listOf(packages[at].counts.map(([lot]) => lot)) || "No lots"} for ${packages[at].price || "…"}`}</p>
          )}
          <Query text={queries.get(packageKey(at))} />
          <div class="row">
            {!isOpen(at) && (
              <Button look="quiet" onClick={() => setEditing(at)}>
                Change package {at + 1}
              </Button>
            )}
            <Button look="danger" onClick={() => remove(at)}>
              Remove package {at + 1}
            </Button>
          </div>
        </div>
      ))}
      {more}
      <div>
        <Button onClick={add}>Add a package</Button>
      </div>
    </>
  );
}

export function WholeOffer(props: DraftProps): JSX.Element {
  const { draft, faults, change } = props;
  const { discounts } = draft;
  const step = (at: number, which: "from" | "percent", label: string): JSX.Element => (
    <Field
      kind="number"
      label={label}
      value={discounts[at][which]}
      fault={faults.get(`discount ${at} ${which}`)}
      onInput={(text) => change({ discounts: discounts.with(at, { ...discounts[at], [which]: text }) })}
    />
  );
  return (
    <>
      <Field
        kind="amount"
        label={`Charge once, if you win anything${inCurrency(props)}`}
        value={draft.fixed}
        fault={faults.get("fixed")}
        onInput={(fixed) => change({ fixed })}
      />
      <Field
        kind="amount"
        label="The most units that you can supply in all"
        value={draft.mostUnits}
        fault={faults.get("most units")}
        onInput={(mostUnits) => change({ mostUnits })}
      />
      {discounts.map((_, at) => (
        <div class="pair" key={at}>
          {step(at, "from", `Discount ${at + 1}: from units in all`)}
          {step(at, "percent", `Discount ${at + 1}: % off the whole`)}
        </div>
      ))}
      {discounts.length < LIMITS.discounts && (
        <div>
          <Button onClick={() => change({ discounts: [...discounts, { from: "", percent: "" }] })}>
            Add a discount
          </Button>
        </div>
      )}
    </>
  );
}
