import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ownersOf, rulesOf, takesSealedSeats } from "../../../shared/mechanisms/registry.js";
import { cautionOfEarlyStop } from "../../../shared/payments/early-stop.js";
import { paymentTermsOf } from "../../../shared/payments/registry.js";
import { isForReal, PURPOSE_RULES } from "../../../shared/protocol/purposes.js";
import {
  MECHANISMS,
  PAYMENTS,
  type PaymentName,
  type Purpose,
  ROUNDINGS,
  type Settings,
  settingsSchema,
} from "../../../shared/protocol/settings.js";
import { Choices, Field, Select, Toggle } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";
import { readClosingTime } from "./closing-time.js";

const NUMBERS = [
  "answerSeconds",
  "graceSeconds",
  "patienceSeconds",
  "searchSeconds",
  "gap",
  "draws",
  "k",
  "maxBid",
] as const;
type NumberField = (typeof NUMBERS)[number];

/** The settings as the host is typing them. The gap is in per cent. */
export interface Rules
  extends Pick<Settings, "mechanism" | "purpose" | "charge" | "rounding">,
    Record<NumberField, string> {
  /** On the host's own clock. It counts only in a sale. */
  closesAt: string;
  payment: PaymentName;
  acceptBest: boolean;
}

/** The closing time is left empty, since that of an earlier run has passed. */
export function draftOf(settings: Settings = settingsSchema.parse({})): Rules {
  const { mechanism, purpose, charge, rounding, payment = "vcg", acceptBest = false, gap } = settings;
  const amounts = { ...settings, gap: gap && Number((100 * gap).toPrecision(12)) };
  const numbers = Object.fromEntries(
    NUMBERS.map((field) => [field, amounts[field] === 0 ? "0" : typed(amounts[field])]),
  );
  return {
    mechanism,
    purpose,
    charge,
    rounding,
    payment,
    acceptBest,
    closesAt: "",
    ...(numbers as Record<NumberField, string>),
  };
}

export function forPurpose(rules: Rules, purpose: Purpose): Rules {
  return { ...rules, purpose, mechanism: PURPOSE_RULES[purpose].settings.mechanism ?? rules.mechanism };
}

/** What was typed for another mechanism is neither shown nor sent. */
function applies(field: keyof Settings, { mechanism }: Rules): boolean {
  const owners = ownersOf(field);
  return owners.length === 0 || owners.includes(mechanism);
}

/** No settings while a field is at fault. An empty field takes its default. */
export function readRules(rules: Rules): { settings?: Settings; faults: Map<string, string> } {
  const amounts = new TypedAmounts();
  const filled = NUMBERS.filter((field) => applies(field, rules) && rules[field].trim() !== "");
  const { gap, ...numbers } = Object.fromEntries(
    filled.map((field) => [field, amounts.read(field, field === "gap" ? rules.gap.replace("%", "") : rules[field])]),
  );
  const { mechanism, purpose, charge, rounding, payment, acceptBest } = rules;
  const { closesAt, fault } = isForReal(rules) ? readClosingTime(rules.closesAt) : {};
  if (fault) amounts.insist("closesAt", false, fault);
  const parsed = settingsSchema.safeParse({
    ...{ mechanism, purpose, closesAt, charge, rounding, ...numbers },
    sealed: (isForReal(rules) && takesSealedSeats({ mechanism })) || undefined,
    // These are left out at their defaults, since they shut out programs of protocol 1.
    payment: applies("payment", rules) && payment !== "vcg" ? payment : undefined,
    acceptBest: (applies("acceptBest", rules) && acceptBest) || undefined,
    gap: gap ? Number((gap / 100).toPrecision(12)) : undefined,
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

const PAYMENT_OPTIONS = PAYMENTS.map((value) => {
  const { title, does, honesty } = paymentTermsOf({ payment: value });
  return { value, title, notes: [does, honesty] };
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
  const { settings } = readRules({ ...rules, purpose: undefined });
  const optionOf = (mechanism: Rules["mechanism"]): { value: Rules["mechanism"]; title: string; notes: string[] } => {
    const { title, does, costs } = rulesOf({ ...settings, payment: rules.payment, mechanism }).words;
    return { value: mechanism, title, notes: [does, costs] };
  };
  const {
    title,
    notes: [does, costs],
  } = optionOf(rules.mechanism);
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
  // A fault opens the fold, but correcting it must not shut it.
  const fold = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (fold.current && NUMBERS.some((field) => faults.has(field))) fold.current.open = true;
  });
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
          options={MECHANISMS.map(optionOf)}
          onChange={(mechanism) => onChange({ ...rules, mechanism })}
        />
      )}
      {shown("payment") && (
        <Choices
          label="What do winners pay?"
          value={rules.payment}
          options={PAYMENT_OPTIONS}
          onChange={(payment) => onChange({ ...rules, payment })}
        />
      )}
      <details ref={fold}>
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
          {shown("gap") &&
            number(
              "gap",
              "Good enough, in %",
              "The search may stop once it is sure to be this close to the best, up to 50. Leave it empty to insist on the best.",
            )}
          {shown("acceptBest") && (
            <Toggle checked={rules.acceptBest} onChange={(acceptBest) => onChange({ ...rules, acceptBest })}>
              If the search runs out of time, accept the best found without asking me
            </Toggle>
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
      <Notice tone="warning">{settings && cautionOfEarlyStop(settings)}</Notice>
    </>
  );
}
