import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { paymentTermsOf } from "../../../shared/payments/registry.js";
import type { Settings } from "../../../shared/protocol/settings.js";

/** "Lottery", or with a payment rule of its own, "Exact (core)". */
export function rulesTitle(settings: Pick<Settings, "mechanism" | "payment">): string {
  const { title } = rulesOf(settings).words;
  const rule = paymentTermsOf(settings).title;
  return settings.payment ? `${title} ${/\(.*\)$/.exec(rule)?.[0] ?? `(${rule})`}` : title;
}
