import { createHash } from "node:crypto";
import { groupBy } from "../../../shared/bundles/bundles.js";
import { canonicalJson } from "../../../shared/draw/digests.js";
import { shareOf } from "../../../shared/draw/settlement.js";
import type { Entry } from "../../../shared/protocol/result.js";
import type { Economy, Transcript } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import { solutionOf } from "../bids/solution.js";
import type { PaymentRule } from "../payments/payment-rule.js";

/** Each seat's part of the solution, with what she owes for it. */
export function entriesOf(
  book: BidBook,
  economies: readonly Economy[],
  rule: PaymentRule,
  saltOf: (seat: number) => string,
): Entry[] {
  const optimum = solutionOf(book, economies[0]).map(({ column, probability }) => ({ ...column, probability }));
  const parts = groupBy(book.goods.toLots(optimum), ({ seat }) => seat);
  return rule.duesOf(book, economies).map(({ vcgPayment, payment }, seat) => {
    const bundles = (parts.get(seat) ?? []).map(({ items, value, probability }) => ({
      items: [...items],
      value,
      probability,
    }));
    const share = shareOf(bundles);
    return {
      salt: saltOf(seat),
      bundles,
      vcgPayment: Math.min(vcgPayment, share),
      ...(payment !== undefined && { payment: Math.min(payment, share) }),
    };
  });
}

/** `canonicalJson` for economies, most of whose prices and bundles are the main one's, and are written only once. */
function economyWriter(main: Economy | undefined): (economy: Economy) => string {
  const priceTexts = main?.prices.map((price) => JSON.stringify(price)) ?? [];
  const entryTexts = new Map(main?.allocation.map((entry) => [entry, canonicalJson(entry)]));
  return (economy) => {
    const prices = economy.prices.map((price, item) =>
      price === main?.prices[item] ? priceTexts[item] : JSON.stringify(price),
    );
    const entries = economy.allocation.map((entry) => entryTexts.get(entry) ?? canonicalJson(entry));
    const known: Record<string, string | undefined> = { allocation: `[${entries}]`, prices: `[${prices}]` };
    const fields = Object.entries(economy).filter(([, value]) => value !== undefined);
    return `{${fields.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, value]) => `"${key}":${known[key] ?? canonicalJson(value)}`)}}`;
  };
}

/** Covers all that was settled before the draw. It is hashed in pieces, since it can outgrow a string. */
export function recordHashOf(
  record: Pick<Transcript, "version" | "saltKey" | "terms" | "rounds" | "freezes" | "economies" | "decisions">,
): string {
  const hash = createHash("sha256");
  const rounds = record.rounds.filter(({ step }) => step === undefined);
  const freezes = record.freezes.filter(({ stage }) => stage === "bidding");
  const version = record.version > 1 ? [record.version] : [];
  for (const piece of [...version, record.saltKey, record.terms, ...rounds, freezes])
    hash.update(`${canonicalJson(piece)}\n`);
  const textOf = economyWriter(record.economies[0]);
  for (const economy of record.economies) hash.update(`${textOf(economy)}\n`);
  for (const decision of record.decisions ?? []) hash.update(`${canonicalJson(decision)}\n`);
  return hash.digest("hex");
}
