import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../../shared/basics/limits.js";
import { checkSize } from "../../../shared/files/decode.js";
import { unitCount } from "../../../shared/protocol/market.js";
import { useAction, withoutFlags } from "../common/api.js";
import { Button, Field, FileDrop } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { inCurrency } from "../common/lots.js";
import { Catalogue } from "./catalogue.js";
import type { FieldsProps } from "./draft.js";
import { LotValues } from "./lot-values.js";
import { PackageFields } from "./package-fields.js";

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

function ValuationFile({ auction, bidder, draft, change }: FieldsProps): JSX.Element {
  const action = useAction();
  const [warnings, setWarnings] = useState<string[]>([]);
  const read = async (file: File): Promise<void> => {
    change({ file: null });
    checkSize(file.size, LIMITS.fileBytes);
    const { readValuationWith } = await import("../../../shared/files/reader.js");
    const content = new Uint8Array(await file.arrayBuffer());
    const found = readValuationWith({}, content, {
      fileName: file.name,
      bidder,
      items: auction.items,
      currency: auction.currency,
      lodged: auction.settings.sealed,
    });
    change({ file: { name: file.name, valuation: found.valuation } });
    setWarnings(found.warnings);
  };
  return (
    <>
      <FileDrop
        hint="A CSV sheet with your row in it, or a valuation in JSON. The file is read on this device."
        onFile={(file) => action.run(() => read(file))}
      />
      <Notice tone="error">{withoutFlags(action.fault)}</Notice>
      <Notice>{draft.file && `Using ${draft.file.name}. Check below that it says what you mean.`}</Notice>
      <Notice tone="warning">{draft.file && withoutFlags(warnings.join(" "))}</Notice>
    </>
  );
}

export function DraftFields(props: FieldsProps): JSX.Element {
  const { auction, draft, faults, change } = props;
  if (draft.kind === "file" || draft.kind === "xor" || draft.kind === "or")
    return (
      <>
        <Catalogue auction={auction} />
        {draft.kind === "file" ? <ValuationFile {...props} /> : <PackageFields {...props} />}
      </>
    );
  return (
    <>
      {draft.kind === "budget-additive" && (
        <Field
          kind="amount"
          label={`Your budget: the most for all that you win${inCurrency(auction)}`}
          value={draft.budget}
          fault={faults.get("budget")}
          onInput={(budget) => change({ budget })}
        />
      )}
      {draft.kind === "ranked" && <Percents {...props} />}
      <LotValues {...props} />
    </>
  );
}
