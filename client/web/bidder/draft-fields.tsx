import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { checkSize } from "../../../shared/files/decode.js";
import { LIMITS } from "../../../shared/limits.js";
import { unitCount } from "../../../shared/protocol/market.js";
import { useAction } from "../common/api.js";
import { Button, Field, FileDrop, useLotSearch } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { termsOf } from "../common/lots.js";
import { asksHowMany, type FieldsProps } from "./draft.js";
import { PackageFields } from "./package-fields.js";
import { UnitFields } from "./unit-fields.js";

function ordinal(number: number): string {
  const rule = new Intl.PluralRules("en", { type: "ordinal" }).select(number);
  return number + ({ one: "st", two: "nd", few: "rd" }[rule as string] ?? "th");
}

function LotValues(props: FieldsProps): JSX.Element {
  const { auction, draft, faults, change } = props;
  const lots = auction.items.map((lot, item) => ({ ...lot, item }));
  const [searchBox, found] = useLotSearch(lots);
  // The name of a lot's field has the lot's number as its second word.
  const faulty = [...faults.keys()]
    .filter((field) => /^(value|count) /.test(field))
    .map((field) => Number(field.split(" ")[1]));
  const shown = new Set([...found.map(({ item }) => item), ...faulty]);
  return (
    <fieldset class="stack tight">
      <legend>What is each lot worth to you on its own?</legend>
      <p class="muted small">The most that you would pay for it. Leave empty what you do not want.</p>
      {searchBox}
      <div class="fields">
        {lots
          .filter(({ item }) => shown.has(item))
          .map(({ item, ...lot }) =>
            asksHowMany(draft, lot) ? (
              <UnitFields key={item} {...props} item={item} />
            ) : (
              <Field
                key={item}
                kind="amount"
                label={termsOf(lot) ? `${lot.name} (${termsOf(lot)})` : lot.name}
                placeholder="0"
                value={draft.values[item] ?? ""}
                fault={faults.get(`value ${item} 0`)}
                onInput={(text) => change({ values: { ...draft.values, [item]: text } })}
              />
            ),
          )}
      </div>
    </fieldset>
  );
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

/** The readers' messages name the command's flags, which this page does not have. */
const withoutFlags = (message: string): string =>
  message.replace(/,? or give --(encoding|decimal point or --decimal comma)/g, "");

function ValuationFile({ auction, bidder, draft, change }: FieldsProps): JSX.Element {
  const action = useAction();
  const [warnings, setWarnings] = useState<string[]>([]);
  const read = async (file: File): Promise<void> => {
    change({ file: null });
    checkSize(file.size, LIMITS.fileBytes);
    const { readValuationWith } = await import("../../../shared/files/reader.js");
    const content = new Uint8Array(await file.arrayBuffer());
    const found = readValuationWith({}, content, { fileName: file.name, bidder, items: auction.items });
    change({ file: { name: file.name, valuation: found.valuation } });
    setWarnings(found.warnings);
  };
  return (
    <>
      <FileDrop
        hint="A valuation as JSON, or a CSV sheet with your row in it. It is read here, and not uploaded."
        onFile={(file) => action.run(() => read(file))}
      />
      <Notice tone="error">{withoutFlags(action.fault)}</Notice>
      <Notice>{draft.file && `Using ${draft.file.name}, of the type “${draft.file.valuation.type}”.`}</Notice>
      <Notice tone="warning">{draft.file && withoutFlags(warnings.join(" "))}</Notice>
    </>
  );
}

export function DraftFields(props: FieldsProps): JSX.Element {
  const { draft, faults, change } = props;
  if (draft.kind === "file") return <ValuationFile {...props} />;
  if (draft.kind === "xor" || draft.kind === "or") return <PackageFields {...props} />;
  return (
    <>
      <LotValues {...props} />
      {draft.kind === "ranked" && <Percents {...props} />}
      {draft.kind === "budget-additive" && (
        <Field
          kind="amount"
          label="Your budget: no bundle is worth more to you"
          value={draft.budget}
          fault={faults.get("budget")}
          onInput={(budget) => change({ budget })}
        />
      )}
    </>
  );
}
