import { AMOUNTS, SOLVER } from "../../../../shared/basics/tolerances.js";
import type { Economy } from "../../../../shared/protocol/transcript.js";
import { excessOf, whole } from "../../bids/solution.js";
import { slacknessViolation } from "../../lp/precision.js";
import { PricePoint } from "../../lp/price-point.js";
import { Relaxation } from "../../lp/relaxation.js";
import { outsideOptionsOf, Scope } from "../../lp/scope.js";
import type { Separation } from "../../ports/optimiser.js";
import { IntegerEconomy } from "./integer-economy.js";

/** The main economy with its winners' bids lowered. Any allocation that beats theirs is answer enough. */
export class SeparationEconomy extends IntegerEconomy {
  /** Everyone's demand is known there, so it gives a bound before the LP has one. */
  private readonly atMainPrices: PricePoint;

  /** `near` is the closed LP that is likeliest to have similar prices. */
  constructor(
    private readonly main: IntegerEconomy,
    private readonly separation: Separation,
    near: Relaxation,
  ) {
    super(new Relaxation(near.master, new Scope(near.book, null, [], outsideOptionsOf(separation.discounts)), near));
    this.offer(main.incumbent);
    this.atMainPrices = new PricePoint(this.lp.scope, main.point.prices);
    // The bids that are known often answer it, and then nobody need be asked.
    if (this.mayImprove() && near.certificate) this.guessAt(new PricePoint(this.lp.scope, near.certificate.prices));
  }

  override get target(): number {
    return this.main.value + this.separation.margin + SOLVER.integrality * this.main.value;
  }

  override isDone(): boolean {
    return this.isBeaten || super.isDone();
  }

  override isOpen(): boolean {
    return !this.isDone();
  }

  override toEconomy(): Economy {
    return {
      ...super.toEconomy(),
      prices: [...(this.lp.isClosed() ? this.point : this.atMainPrices).prices],
      discounts: this.separation.discounts,
      ...(this.isBeaten && { witness: true }),
    };
  }

  protected override mayImprove(): boolean {
    return !this.isBeaten && super.mayImprove();
  }

  protected override bound(): number {
    if (this.lp.isClosed()) return super.bound();
    const { atMainPrices, value } = this;
    atMainPrices.absorbBids();
    return atMainPrices.bound <= value + this.slack &&
      slacknessViolation(atMainPrices, whole(this.incumbent), SOLVER.leeway) === 0
      ? value
      : Math.max(atMainPrices.bound, value + this.slack);
  }

  private get isBeaten(): boolean {
    return excessOf(whole(this.incumbent), whole(this.main.incumbent), AMOUNTS.bid) > this.separation.margin;
  }
}
