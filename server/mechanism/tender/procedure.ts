import { quote } from "../../../shared/basics/text.js";
import { supplierEntryHashOf } from "../../../shared/draw/commitments.js";
import { hiddenTermsHash, saltOf } from "../../../shared/draw/digests.js";
import { exactSum } from "../../../shared/money/decimal.js";
import { withoutNoise } from "../../../shared/money/money.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import { type TenderReceipt, tenderReceiptSchema } from "../../../shared/protocol/tender-result.js";
import {
  type BiddingRecord,
  type Economy,
  type TenderConclusion,
  type TenderTranscript,
  type Terms,
  tenderTranscriptSchema,
} from "../../../shared/protocol/transcript.js";
import { amended } from "../../../shared/tenders/amended.js";
import { dueOf } from "../../../shared/tenders/due.js";
import type { BidBook } from "../bids/bid-book.js";
import { packingOf } from "../bids/solution.js";
import { bindingsOf } from "../draw/bindings.js";
import { type Fixed, openDraw } from "../draw/opening.js";
import { auditIntegerEconomy } from "../exact/audit.js";
import { SealedSearch } from "../exact/sealed/search.js";
import { breakTie, statedWinners } from "../exact/tie-break.js";
import type { Procedure } from "../interface/procedure.js";
import { isAwardable } from "../model/no-award.js";
import { paymentRange } from "../payments/ranges.js";
import { paymentRuleOf } from "../payments/registry.js";
import { insist, statedIfNear } from "../ports/refusal.js";
import { awardOf, boundsOf, economyUnder, proposalOf } from "./proposal.js";

const isOfScenario = ({ scenario }: Economy): boolean => scenario !== undefined;

/** By scenario: its rules, with the tender's. The one that was picked after a review is not among those. */
function rulesOfScenarios(terms: Terms, { decisions = [] }: BiddingRecord): AwardRule[][] {
  const { rules = [] } = amended(
    terms,
    decisions.filter(({ kind }) => kind !== "scenario"),
  );
  return terms.scenarios?.map((scenario) => [...rules, ...scenario.rules]) ?? [];
}

/** By seat, what she is paid above her price: by the payment rule, and by VCG. The rules work on negative amounts here. */
function surplusesOf(book: BidBook, economies: readonly Economy[]): { surplus: number; vcgSurplus: number }[] {
  const values = new Map(packingOf(book, economies[0]).map(({ seat, value }) => [seat, value]));
  return paymentRuleOf(book.terms.settings)
    .duesOf(book, economies)
    .map(({ vcgPayment, payment = vcgPayment }, seat) => {
      const above = (amount: number): number => Math.max(0, withoutNoise((values.get(seat) ?? 0) - amount, -amount));
      return { surplus: above(payment), vcgSurplus: above(vcgPayment) };
    });
}

async function conclude(fixed: Fixed, stated?: TenderTranscript): Promise<TenderConclusion> {
  const { book, oracle } = fixed;
  const { settings, currency, seats, items, scenarios } = book.terms;
  const economies = fixed.economies.filter((economy) => !isOfScenario(economy));
  const surpluses = surplusesOf(book, economies);
  const outcomes = bindingsOf(fixed).map((binding, seat) => {
    const entry = { salt: saltOf(binding), surplus: surpluses[seat].surplus };
    return {
      entry: stated ? statedIfNear(`outcomes[${seat}].entry`, stated.outcomes[seat].entry, entry) : entry,
      binding,
    };
  });
  const opening = await openDraw(
    fixed,
    outcomes.map(({ entry }, seat) => supplierEntryHashOf(seat, entry)),
  );

  const input = { ...fixed, economies, main: economies[0], drawSeed: opening.drawSeed };
  const allocation = stated?.result.bidders.flatMap(({ award, bids }, seat) => {
    const lots = items.flatMap(({ name }, item) => (Object.hasOwn(award, name) ? [item] : []));
    return bids.length > 0 ? [{ seat, items: lots, bids, probability: 1 }] : [];
  });
  const award = awardOf(book, allocation ? await statedWinners(input, allocation) : (await breakTie(input)).packing);
  const bounds = boundsOf(book, economies);
  const rangeOf = (seat: number, price: number): [number, number] => {
    const own = { value: -price, vcgPayment: -price - surpluses[seat].vcgSurplus, least: -Infinity };
    const [least, most] = paymentRange(book, economies, paymentRuleOf(settings), seat, own);
    return [-most, -least];
  };
  const { decisions = [] } = oracle.record;
  return {
    opening,
    outcomes,
    result: {
      side: "buy",
      mechanism: "exact",
      payment: settings.payment ?? "vcg",
      ...(currency && { currency }),
      ...award,
      ...bounds,
      bidders: award.bidders.map((contract, seat) => {
        const wins = contract.bids.length > 0;
        const payment = wins ? exactSum([contract.price, outcomes[seat].entry.surplus]) : 0;
        return {
          ...contract,
          payment,
          due: dueOf(payment, currency),
          ...(!seats[seat].offer && { noShow: true }),
          ...(wins && bounds.gap !== undefined && { paymentRange: rangeOf(seat, contract.price) }),
        };
      }),
      ...(scenarios && {
        scenarios: fixed.economies
          .filter(isOfScenario)
          .map((economy, at) => ({ name: scenarios[at].name, ...proposalOf(book, economy) })),
      }),
      ...(decisions.length > 0 && { decisions }),
    },
  };
}

export const tenderProcedure: Procedure<TenderConclusion, TenderTranscript, TenderReceipt> = {
  schemas: { transcript: tenderTranscriptSchema, receipt: tenderReceiptSchema },

  async solve(bidding) {
    const { book, surroundings } = bidding;
    const search = new SealedSearch(bidding);
    const economies = await paymentRuleOf(book.terms.settings).solve(search, book);
    for (const [scenario, rules] of rulesOfScenarios(surroundings.terms, surroundings.oracle.record).entries())
      economies.push({ ...(await economyUnder(search, rules)), scenario });
    return economies;
  },

  async audit(evidence, all, transcript) {
    const { book, solver } = evidence;
    const { terms, saltKey } = transcript;
    insist(
      terms.hidden === hiddenTermsHash(terms, saltKey),
      "the ceilings, rules or handicaps are not those that the buyer committed to",
    );
    const scenarios = rulesOfScenarios(terms, transcript);
    const economies = all.slice(0, all.length - scenarios.length);
    insist(
      economies.length > 0 &&
        economies.every(({ scenario, unmet }) => (scenario ?? unmet) === undefined) &&
        all.every(({ prices }) => prices.length === 0),
      "the economies are not those of a tender",
    );
    for (const economy of economies) await auditIntegerEconomy(evidence, economy);
    paymentRuleOf(terms.settings).check(book, economies);
    for (const [at, rules] of scenarios.entries()) {
      const economy = all[economies.length + at];
      const subject = `the scenario ${quote(terms.scenarios?.[at].name ?? "")}`;
      const { scenario, without, discounts, witness, estimate, unmet } = economy;
      insist(scenario === at && without === null && !(discounts || witness || estimate), `${subject} is missing`);
      if (unmet === undefined) await auditIntegerEconomy(evidence, economy, { subject, rules });
      else insist(!(await isAwardable(book, rules, solver)), `${subject} is stated to be impossible, but can be met`);
    }
    return all.filter(({ witness }) => !witness).length;
  },

  conclude,

  receiptOf: ({ currency }, { opening, outcomes, result }, seat) => ({
    format: "lotwise-receipt",
    version: 3,
    side: "buy",
    seat,
    payment: result.payment,
    ...(result.gap !== undefined && { gap: result.gap }),
    ...(currency && { currency }),
    opening,
    ...outcomes[seat],
    result: result.bidders[seat],
  }),
};
