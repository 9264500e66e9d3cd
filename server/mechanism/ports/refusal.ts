import { LotwiseError } from "../../../shared/basics/errors.js";
import { printable } from "../../../shared/basics/text.js";

export function insist(holds: boolean, reason: string | (() => string)): asserts holds {
  if (!holds) throw new LotwiseError("verification-failed", typeof reason === "string" ? reason : reason());
}

/** Refuses at the first place where what is stated differs from what was recomputed. */
export function insistSame(path: string, stated: unknown, computed: unknown): void {
  if (typeof stated === "object" && typeof computed === "object" && stated && computed) {
    const [left, right] = [stated, computed] as Record<string, unknown>[];
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
      insistSame(Array.isArray(computed) ? `${path}[${key}]` : `${path}.${key}`, left[key], right[key]);
    }
    return;
  }
  const numbers = typeof stated === "number" && typeof computed === "number";
  const same = numbers ? Math.abs(stated - computed) <= 1e-13 * Math.abs(computed) : stated === computed;
  const show = (value: unknown): string => printable(JSON.stringify(value) ?? "nothing").slice(0, 80);
  insist(same, () => `${path} is stated as ${show(stated)}, but the record gives ${show(computed)}`);
}
