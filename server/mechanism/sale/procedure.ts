import { entryHashOf } from "../../../shared/draw/commitments.js";
import { saltOf } from "../../../shared/draw/digests.js";
import { hashOf } from "../../../shared/draw/hash.js";
import { protocolNeededBy } from "../../../shared/protocol/features.js";
import { type Receipt, receiptSchema } from "../../../shared/protocol/result.js";
import { type Conclusion, type Transcript, transcriptSchema } from "../../../shared/protocol/transcript.js";
import { has } from "../../../shared/protocol/versions.js";
import { bindingsOf } from "../draw/bindings.js";
import { type Fixed, openDraw } from "../draw/opening.js";
import { resultOf } from "../draw/result.js";
import { entriesOf } from "../draw/seal.js";
import type { Procedure } from "../interface/procedure.js";
import { insist, statedIfNear } from "../ports/refusal.js";
import { mechanismOf } from "../registry.js";

/** From a fixed solution to the result: publish its hash, gather nonces, draw and settle. */
async function conclude(fixed: Fixed, stated?: Transcript): Promise<Conclusion> {
  const { book, economies, secrets } = fixed;
  const { settings } = book.terms;
  const mechanism = mechanismOf(settings);
  const payments = mechanism.payments(settings);
  const bindings = has(book.version, "bindings") ? bindingsOf(fixed) : undefined;
  const entries = entriesOf(book, economies, payments, (seat) =>
    bindings ? saltOf(bindings[seat]) : hashOf("salt", secrets.saltKey, seat),
  ).map((entry, seat) =>
    stated ? statedIfNear(`outcomes[${seat}].entry`, stated.outcomes[seat].entry, entry) : entry,
  );
  const opening = await openDraw(
    fixed,
    entries.map((entry, seat) => entryHashOf(seat, entry)),
  );

  const input = { ...fixed, main: economies[0], entries, drawSeed: opening.drawSeed };
  const outcome = await ((stated && mechanism.redraw?.(input, stated)) ?? mechanism.draw(input));
  const remarks = payments.isExternality && has(book.version, "bills");
  const losersOffered = remarks ? await mechanism.losersOffer?.(input, outcome.awards, stated) : undefined;
  return {
    ...(has(book.version, "reconciledBids") && { reductions: book.seats.flatMap(({ reductions }) => reductions) }),
    opening,
    outcomes: outcome.awards.map(({ reveals, won, bids }, seat) => ({
      entry: entries[seat],
      reveals,
      won: [...won],
      ...(bids && { bids }),
      ...(bindings && { binding: bindings[seat] }),
    })),
    result: { ...resultOf({ ...input, payments }, outcome), ...(losersOffered && { losersOffered }) },
  };
}

export const saleProcedure: Procedure<Conclusion, Transcript, Receipt> = {
  schemas: { transcript: transcriptSchema, receipt: receiptSchema },

  async solve(bidding) {
    const { settings } = bidding.book.terms;
    const { allocator, payments } = mechanismOf(settings);
    return payments(settings).solve(await allocator.open(bidding), bidding.book);
  },

  async audit(evidence, economies) {
    const { settings } = evidence.book.terms;
    const { allocator, payments } = mechanismOf(settings);
    insist(
      economies.every(({ scenario, unmet }) => (scenario ?? unmet) === undefined),
      "a sale has no scenarios",
    );
    let solvedAgain = 0;
    for (const economy of economies) if (await allocator.audit(evidence, economy)) solvedAgain++;
    payments(settings).check(evidence.book, economies);
    return solvedAgain;
  },

  conclude,

  receiptOf(terms, { opening, outcomes, result }, seat) {
    const { settings, k, currency } = terms;
    return {
      format: "lotwise-receipt",
      version: protocolNeededBy(terms),
      seat,
      mechanism: settings.mechanism,
      charge: settings.charge,
      ...(result.payment && { payment: result.payment }),
      ...(result.gap !== undefined && { gap: result.gap }),
      ...(currency && { currency }),
      k,
      aborted: result.aborted,
      opening,
      ...outcomes[seat],
      result: result.bidders[seat],
    };
  },
};
