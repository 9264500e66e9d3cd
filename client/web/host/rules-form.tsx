import type { JSX } from "preact";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import {
  MECHANISMS,
  type Purpose,
  ROUNDINGS,
  type Settings,
  settingsSchema,
} from "../../../shared/protocol/settings.js";
import { isForReal, PURPOSE_RULES } from "../../../shared/purposes.js";
import { Choices, Field, Select } from "../common/controls.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";
import { readClosingTime } from "./closing-time.js";

const NUMBERS = ["answerSeconds", "graceSeconds", "patienceSeconds", "searchSeconds", "draws", "k", "maxBid"] as const;
type NumberField = (typeof NUMBERS)[number];

/** The settings as the host is typing them. */
export interface Rules
  extends Pick<Settings, "mechanism" | "purpose" | "charge" | "rounding">,
    Record<NumberField, string> {
  /** On the host's own clock. It counts only in a sale. */
  closesAt: string;
}

/** The closing time is left empty, since that of an earlier run has passed. */
export function draftOf(settings: Settings = settingsSchema.parse({})): Rules {
  const { mechanism, purpose, charge, rounding } = settings;
  const numbers = Object.fromEntries(
    NUMBERS.map((field) => [field, typed(settings[field]) || String(settings[field] ?? "")]),
  );
  return { mechanism, purpose, charge, rounding, closesAt: "", ...(numbers as Record<NumberField, string>) };
}

export function forPurpose(rules: Rules, purpose: Purpose): Rules {
  return { ...rules, purpose, mechanism: PURPOSE_RULES[purpose].settings.mechanism ?? rules.mechanism };
}

/** What was typed for another mechanism is neither shown nor sent. */
function applies(field: keyof Settings, { mechanism }: Rules): boolean {
  const owners = MECHANISMS.filter((each) => rulesOf({ mechanism: each }).ownSettings.includes(field));
  return owners.length === 0 || owners.includes(mechanism);
}

/** No settings while a field is at fault. An empty field takes its default. */
export function readRules(rules: Rules): { settings?: Settings; faults: Map<string, string> } {
  const amounts = new TypedAmounts();
  const numbers = NUMBERS.filter((field) => applies(field, rules) && rules[field].trim() !== "").map((field) => [
    field,
    amounts.read(field, rules[field]),
  ]);
  const { mechanism, purpose, charge, rounding } = rules;
  const { closesAt, fault } = isForReal(rules) ? readClosingTime(rules.closesAt) : {};
  if (fault) amounts.insist("closesAt", false, fault);
  const parsed = settingsSchema.safeParse({
    mechanism,
    purpose,
    closesAt,
    charge,
    rounding,
    ...Object.fromEntries(numbers),
  });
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
  return { settings: amounts.faults.size === 0 ? parsed.data : undefined, faults: amounts.faults };
}

const MECHANISM_OPTIONS = MECHANISMS.map((value) => {
  const { title, does, costs } = rulesOf({ mechanism: value }).words;
  return { value, title, notes: [does, costs] };
});

const CHARGE_OPTIONS = [
  { value: "settled", title: "In proportion to what is won" },
  { value: "flat", title: "Flat, even if nothing is won" },
] as const;

/** With `fixed`, the mechanism is explained and not offered. */
export function RulesFields({
  rules,
  fixed,
  onChange,
}: {
  rules: Rules;
  fixed: boolean;
  onChange(rules: Rules): void;
}): JSX.Element {
  const { faults } = readRules(rules);
  const { title, does, costs } = rulesOf(rules).words;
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
  const shown = (field: keyof Settings): boolean => applies(field, rules);
  return (
    <>
      {fixed ? (
        <p>
          <strong>{title}.</strong> {does} <span class="muted">{costs}</span>
        </p>
      ) : (
        <Choices
          label="How are the winners chosen?"
          value={rules.mechanism}
          options={MECHANISM_OPTIONS}
          onChange={(mechanism) => onChange({ ...rules, mechanism })}
        />
      )}
      <details open={NUMBERS.some((field) => faults.has(field)) || undefined}>
        <summary>Deadlines and other settings</summary>
        <div class="fields">
          {number(
            "answerSeconds",
            "Seconds for each answer",
            "Pages answer at once, unless someone approves each answer.",
          )}
          {number(
            "graceSeconds",
            "Seconds of grace",
            "Extra time after each deadline, for someone who is late or reconnecting.",
          )}
          {number(
            "patienceSeconds",
            "Seconds of grace in all",
            "How much of that extra time one bidder may use over the whole bidding.",
          )}
          {number("maxBid", "Largest bid", "The most that anyone may bid, for all their lots together.")}
          {shown("searchSeconds") &&
            number(
              "searchSeconds",
              "Seconds for the search",
              "If the winners are not found by then, you choose what happens.",
            )}
          {shown("charge") && (
            <Select
              label="What people pay"
              value={rules.charge}
              options={CHARGE_OPTIONS}
              onChange={(charge) => onChange({ ...rules, charge })}
            />
          )}
          {shown("k") &&
            number(
              "k",
              "Slots per lot (k)",
              "Best left empty. Fewer slots sell more, but the draw is called off if a lot has more takers than slots.",
            )}
          {shown("rounding") && (
            <Select
              label="Method of drawing"
              hint="Best left as it is. The others are for comparing methods."
              value={rules.rounding}
              options={ROUNDINGS.map((value) => ({ value, title: value }))}
              onChange={(rounding) => onChange({ ...rules, rounding })}
            />
          )}
          {shown("draws") && number("draws", "Number of draws", "The one that gives people most is kept.")}
        </div>
      </details>
    </>
  );
}
