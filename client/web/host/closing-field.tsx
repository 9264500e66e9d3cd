import type { JSX } from "preact";
import { localTime } from "../../../shared/words/notices.js";
import { Field } from "../common/controls.js";
import { readClosingTime } from "./closing-time.js";

/** An empty field is marked only once the host has `tried` to go on. */
export function ClosingField({
  label = "Closing time",
  value,
  tried,
  onInput,
}: {
  label?: string;
  value: string;
  tried: boolean;
  onInput(value: string): void;
}): JSX.Element {
  const { closesAt, fault } = readClosingTime(value);
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll("_", " ");
  const own = closesAt ? localTime(closesAt) : `In your time zone, ${zone}`;
  return (
    <Field
      kind="moment"
      label={label}
      hint={`${own}. Bidders see it in their own time zone.`}
      fault={value || tried ? fault : undefined}
      value={value}
      onInput={onInput}
    />
  );
}
