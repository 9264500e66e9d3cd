import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { currencyChoices } from "../../../shared/money/currencies.js";
import { descriptionSchema, type Item } from "../../../shared/protocol/market.js";
import type { Settings } from "../../../shared/protocol/settings.js";
import { warnOfReserves } from "../../../shared/words/explain.js";
import { Field, Select } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import type { Details } from "./creation.js";
import { faultOfText } from "./lot-drafts.js";

export const FIX_FIELDS = "Some entries need correcting: see the notes in red.";

export function CurrencyField({ value, onChange }: { value: string; onChange(code: string): void }): JSX.Element {
  const options = useMemo(
    () => [
      { value: "", title: "None: plain numbers" },
      ...currencyChoices(value).map(({ code, name }) => ({ value: code, title: `${code}: ${name}` })),
    ],
    [value],
  );
  return <Select label="Currency" value={value} options={options} onChange={onChange} />;
}

export function ReserveWarning({
  items,
  currency,
  settings,
}: {
  items: readonly Item[];
  currency?: string;
  settings: Pick<Settings, "mechanism" | "payment">;
}): JSX.Element {
  return <Notice tone="warning">{warnOfReserves({ items, currency }, settings)}</Notice>;
}

export function AboutField({ value, onInput }: { value: string; onInput(text: string): void }): JSX.Element {
  return (
    <Field
      kind="lines"
      rows={2}
      label="Note to bidders"
      hint="Optional. It stands at the top of their pages, and in their invitations."
      fault={faultOfText(descriptionSchema, value)}
      value={value}
      onInput={onInput}
    />
  );
}

export function HeadingFields({ details, noun }: { details: Details; noun: "auction" | "tender" }): JSX.Element {
  const { heading, nameFault, setHeading } = details;
  return (
    <>
      <div class="columns">
        <Field
          label={`Name of the ${noun}`}
          placeholder={noun === "tender" ? "Tender" : "Auction"}
          value={heading.name}
          fault={nameFault}
          onInput={(name) => setHeading({ name })}
        />
        <CurrencyField value={heading.currency} onChange={(currency) => setHeading({ currency })} />
      </div>
      <AboutField value={heading.description} onInput={(description) => setHeading({ description })} />
    </>
  );
}
