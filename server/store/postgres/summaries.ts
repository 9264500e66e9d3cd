import { type Summary, summarySchema } from "../../../shared/protocol/views.js";

/** A server of schema 1 fails its whole list on any other value, so these never grow. */
const FIRST_PHASES: readonly string[] = ["lobby", "bidding", "drawing", "settling", "finished", "cancelled"];
const FIRST_MECHANISMS: readonly string[] = ["lottery", "exact", "allocate"];

/** What every release can list. Where that takes a stand-in, the true summary goes with it, under `later`. */
export function summaryText(summary: Summary): string {
  const phase = FIRST_PHASES.includes(summary.phase) ? summary.phase : "bidding";
  const mechanism = FIRST_MECHANISMS.includes(summary.mechanism) ? summary.mechanism : "exact";
  const plain = phase === summary.phase && mechanism === summary.mechanism;
  return JSON.stringify(plain ? summary : { ...summary, phase, mechanism, later: summary });
}

export function summaryIn(text: string): Summary {
  const stored = JSON.parse(text);
  return (stored.later && summarySchema.safeParse(stored.later).data) ?? summarySchema.parse(stored);
}
