import type { JSX } from "preact";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import {
  MECHANISMS,
  type Mechanism,
  ROUNDINGS,
  type Settings,
  settingsSchema,
} from "../../../shared/protocol/settings.js";
import { Choices, Field, Select } from "../common/controls.js";
import { TypedAmounts } from "../common/typed-amounts.js";

const NUMBERS = ["answerSeconds", "graceSeconds", "patienceSeconds", "searchSeconds", "draws", "k", "maxBid"] as const;
type NumberField = (typeof NUMBERS)[number];

/** The settings as the host is typing them. */
export interface Rules extends Pick<Settings, "charge" | "rounding">, Record<NumberField, string> {
  mechanism?: Mechanism;
}

export function draftOf(settings: Settings = settingsSchema.parse({})): Rules {
  const numbers = Object.fromEntries(NUMBERS.map((field) => [field, String(settings[field] ?? "")])) as Record<
    NumberField,
    string
  >;
  return { charge: settings.charge, rounding: settings.rounding, ...numbers };
}

/** No settings while a field is at fault or no mechanism is chosen. An empty field takes its default. */
export function readRules(rules: Rules): { settings?: Settings; faults: Map<string, string> } {
  const amounts = new TypedAmounts();
  const numbers = NUMBERS.filter((field) => rules[field].trim() !== "").map((field) => [
    field,
    amounts.read(field, rules[field]),
  ]);
  const { mechanism, charge, rounding } = rules;
  const parsed = settingsSchema.safeParse({ mechanism, charge, rounding, ...Object.fromEntries(numbers) });
  for (const { path, code } of parsed.error?.issues ?? []) {
    amounts.insist(
      String(path[0]),
      false,
      code === "too_big"
        ? "This is too large."
        : code === "too_small"
          ? "This is too small."
          : "This must be a whole number.",
    );
  }
  return { settings: mechanism && amounts.faults.size === 0 ? parsed.data : undefined, faults: amounts.faults };
}

const MECHANISM_OPTIONS = MECHANISMS.map((value) => {
  const { title, does, costs } = rulesOf({ mechanism: value }).words;
  return { value, title, notes: [does, costs] };
});

const CHARGE_OPTIONS = [
  { value: "settled", title: "In proportion to what is won" },
  { value: "flat", title: "Flat, even if nothing is won" },
] as const;

export function RulesFields({ rules, onChange }: { rules: Rules; onChange(rules: Rules): void }): JSX.Element {
  const { faults } = readRules(rules);
  const { mechanism } = rules;
  const number = (field: NumberField, label: string, hint: string): JSX.Element => (
    <Field
      kind="number"
      label={label}
      hint={hint}
      value={rules[field]}
      fault={faults.get(field)}
      onInput={(text) => onChange({ ...rules, [field]: text })}
    />
  );
  const shown = (field: keyof Settings): boolean =>
    (mechanism !== undefined && rulesOf({ mechanism }).ownSettings.includes(field)) || faults.has(field);
  return (
    <>
      <Choices
        label="Mechanism"
        value={rules.mechanism}
        options={MECHANISM_OPTIONS}
        onChange={(mechanism) => onChange({ ...rules, mechanism })}
      />
      <details open={faults.size > 0 || undefined}>
        <summary>Deadlines and other settings</summary>
        <div class="fields">
          {number(
            "answerSeconds",
            "Seconds for each answer",
            "Pages answer at once, unless someone approves each answer.",
          )}
          {number("graceSeconds", "Seconds of grace", "Added to each deadline, for reconnecting.")}
          {number(
            "patienceSeconds",
            "Seconds of grace in all",
            "How much grace one bidder may use over the whole bidding.",
          )}
          {number("maxBid", "Largest bid", "The most that any bundle may be worth to anyone.")}
          {shown("searchSeconds") &&
            number("searchSeconds", "Seconds for the search", "After that you can go on, or cancel.")}
          {shown("charge") && (
            <Select
              label="Charge"
              value={rules.charge}
              options={CHARGE_OPTIONS}
              onChange={(charge) => onChange({ ...rules, charge })}
            />
          )}
          {shown("k") &&
            number("k", "Slots per lot (k)", "Best left empty. Fewer slots sell more, and risk an aborted draw.")}
          {shown("rounding") && (
            <Select
              label="Rounding"
              value={rules.rounding}
              options={ROUNDINGS.map((value) => ({ value, title: value }))}
              onChange={(rounding) => onChange({ ...rules, rounding })}
            />
          )}
          {shown("draws") && number("draws", "Draws", "The best of them is kept.")}
        </div>
      </details>
    </>
  );
}
