import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { unitCount } from "../../../shared/protocol/market.js";
import { Button, Field } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { inCurrency } from "../common/lots.js";
import type { FieldsProps } from "./draft.js";
import { amountWords } from "./words.js";

function ordinal(number: number): string {
  const rule = new Intl.PluralRules("en", { type: "ordinal" }).select(number);
  return number + ({ one: "st", two: "nd", few: "rd" }[rule as string] ?? "th");
}

function Percents({ auction, draft: { percents }, faults, change }: FieldsProps): JSX.Element {
  return (
    <fieldset class="stack tight">
      <legend>Your best lot counts in full. How much do the next ones count?</legend>
      <div class="fields">
        {percents.map((text, at) => (
          <Field
            key={at}
            kind="amount"
            label={`${ordinal(at + 2)} best lot, in %`}
            value={text}
            fault={faults.get(`percent ${at}`)}
            onInput={(typed) => change({ percents: percents.with(at, typed) })}
          />
        ))}
      </div>
      <div class="row">
        <span class="muted small">
          Any lot beyond these adds nothing.
          {unitCount(auction.items) > auction.items.length && " Each unit counts as a lot."}
        </span>
        {percents.length + 1 < unitCount(auction.items) && (
          <Button look="quiet" onClick={() => change({ percents: [...percents, ""] })}>
            Count one more
          </Button>
        )}
      </div>
    </fieldset>
  );
}

function Diminishing(props: FieldsProps): JSX.Element {
  const { draft, faults, change } = props;
  const [id, fault] = [useId(), faults.get("diminishing")];
  return (
    <>
      <label class="toggle">
        <input
          type="checkbox"
          checked={draft.diminishing}
          aria-invalid={fault ? true : undefined}
          aria-describedby={fault && id}
          onChange={(event) => change({ diminishing: event.currentTarget.checked })}
        />
        <span>Each further lot counts for less</span>
      </label>
      {fault && (
        <p id={id} class="fault">
          {fault}
        </p>
      )}
      {draft.diminishing && <Percents {...props} />}
    </>
  );
}

export function LimitFields(props: FieldsProps): JSX.Element {
  const { auction, draft, faults, change } = props;
  const { limit, explainLimit } = amountWords(auction.settings);
  const several = unitCount(auction.items) > auction.items.length;
  return (
    <Fold title="Set a limit" open={draft.diminishing || `${draft.budget}${draft.mostUnits}` !== ""}>
      <Field
        kind="amount"
        label={`The most lots${several ? " or units" : ""} that I want`}
        placeholder="Any"
        value={draft.mostUnits}
        fault={faults.get("most units")}
        onInput={(mostUnits) => change({ mostUnits })}
      />
      <Field
        kind="amount"
        label={limit + inCurrency(auction)}
        hint={explainLimit}
        placeholder="No limit"
        value={draft.budget}
        fault={faults.get("budget")}
        onInput={(budget) => change({ budget })}
      />
      <Diminishing {...props} />
    </Fold>
  );
}
