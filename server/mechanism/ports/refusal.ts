import { LotwiseError } from "../../../shared/basics/errors.js";
import { printable } from "../../../shared/basics/text.js";
import { AMOUNTS } from "../../../shared/basics/tolerances.js";

export function insist(holds: boolean, reason: string | (() => string)): asserts holds {
  if (!holds) throw new LotwiseError("verification-failed", typeof reason === "string" ? reason : reason());
}

function isNear(stated: number, computed: number): boolean {
  const size = Math.abs(computed);
  const allowed = Math.min(AMOUNTS.blocking * size + AMOUNTS.resolution, AMOUNTS.immaterial);
  return Math.abs(stated - computed) <= Math.max(allowed, AMOUNTS.solved * size);
}

/** Refuses at the first place where what is stated differs from what was recomputed, beyond rounding. */
export function insistSame(path: string, stated: unknown, computed: unknown): void {
  if (typeof stated === "object" && typeof computed === "object" && stated && computed) {
    const [left, right] = [stated, computed] as Record<string, unknown>[];
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
      insistSame(Array.isArray(computed) ? `${path}[${key}]` : `${path}.${key}`, left[key], right[key]);
    }
    return;
  }
  const same =
    typeof stated === "number" && typeof computed === "number" ? isNear(stated, computed) : stated === computed;
  const show = (value: unknown): string => printable(JSON.stringify(value) ?? "nothing").slice(0, 80);
  insist(same, () => `${path} is stated as ${show(stated)}, but the record gives ${show(computed)}`);
}

/** An audit goes on from the stated figures once they are found right, so that no hash depends on how it computes. */
export function statedIfNear<T>(path: string, stated: T, computed: T): T {
  insistSame(path, stated, computed);
  return stated;
}
