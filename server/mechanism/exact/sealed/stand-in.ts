import { LotwiseError } from "../../../../shared/basics/errors.js";
import { BiddingProxy } from "../../../../shared/bidding/proxy.js";
import { type Bundle, countsOf } from "../../../../shared/bundles/bundles.js";
import type { Term } from "../../../../shared/model/block.js";
import type { SealedBids } from "../../../../shared/model/sealed.js";
import { sealedValuationsOf } from "../../../../shared/model/seats.js";
import { briefsOf, supplyOf } from "../../../../shared/protocol/merged.js";
import type { Answer, Bid, Query, QueryOf } from "../../../../shared/protocol/queries.js";
import type { Terms } from "../../../../shared/protocol/transcript.js";
import { type MipSolver, ProgramBuilder } from "../../ports/program.js";

/**
 * Answers for a sealed seat among live ones. Where her own search gives up, as a rival's choice of prices can make it,
 * the solver answers from her block from then on. So she is never frozen.
 */
export class StandIn {
  private bySolver = false;

  constructor(
    private readonly proxy: BiddingProxy,
    private readonly sealed: SealedBids,
    private readonly supply: readonly number[],
    private readonly solver: MipSolver,
  ) {}

  async answer(query: Query): Promise<Answer> {
    const own = this.tryOwnSearch(() => this.proxy.answer(query));
    if (own !== undefined) return own;
    return query.kind === "demand" ? this.best(this.supply, this.proxy.pricesOf(query), query.tiers) : null;
  }

  async valueOf(items: Bundle): Promise<number> {
    const own = this.tryOwnSearch(() => this.proxy.bidOn(items));
    if (own) return own.value;
    const held = this.supply.map(() => 0);
    for (const [item, count] of countsOf(items)) held[item] = count;
    return (
      await this.best(
        held,
        this.supply.map(() => 0),
      )
    ).value;
  }

  private tryOwnSearch<T>(work: () => T): T | undefined {
    try {
      if (!this.bySolver) return work();
    } catch (error) {
      if (!(error instanceof LotwiseError && error.code === "too-large" && this.sealed.block)) throw error;
      this.bySolver = true;
    }
    return undefined;
  }

  private async best(
    supply: readonly number[],
    prices: ArrayLike<number>,
    tiers: QueryOf<"demand">["tiers"] = [],
  ): Promise<Bid> {
    const { variables = [], constraints = [] } = this.sealed.block ?? {};
    const builder = new ProgramBuilder();
    const uses = new Map<number, Term[]>();
    for (const { worth, units = [], most, continuous } of variables) {
      const cost = units.reduce((total, [item, count]) => total + count * prices[item], 0);
      const variable = builder.variable(worth - cost, most, !continuous);
      for (const [item, count] of units)
        if (!uses.get(item)?.push([variable, count])) uses.set(item, [[variable, count]]);
    }
    for (const { terms, most } of constraints) builder.row(terms, most);
    for (const [item, terms] of uses) {
      builder.row(terms, supply[item]);
      let price = prices[item];
      for (const tier of tiers.filter((each) => each.item === item)) {
        builder.row([...terms, [builder.variable(price - tier.price, supply[item]), -1]], tier.after);
        price = tier.price;
      }
    }
    const { point = [] } = await this.solver.solveMip({ program: builder.build(), start: [] });
    const choice = this.sealed.choiceOf(point.filter(([variable]) => variable < variables.length));
    const appraisal = this.sealed.appraise(choice);
    if ("fault" in appraisal)
      throw new LotwiseError("solver-failed", `the solver's best bundle is wrong: ${appraisal.fault}`);
    return { items: [...choice.items], value: appraisal.value };
  }
}

/** By seat, for those whose valuations are part of the terms. */
export function standInsFor(terms: Terms, solver: MipSolver): (StandIn | undefined)[] {
  const [briefOf, supply] = [briefsOf(terms), supplyOf(terms)];
  return sealedValuationsOf(terms).map(
    (own, seat) =>
      own && new StandIn(new BiddingProxy(own.valuation, { ...terms, ...briefOf(seat) }), own.bids, supply, solver),
  );
}
