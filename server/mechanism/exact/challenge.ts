import type { Economy } from "../../../shared/protocol/transcript.js";
import { PricePoint } from "../lp/price-point.js";
import { Relaxation } from "../lp/relaxation.js";
import { exitsOf, Scope } from "../lp/scope.js";
import { excessOf } from "../lp/solution.js";
import type { Challenge } from "../payments/payment-rule.js";
import { IntegerEconomy } from "./integer-economy.js";
import { whole } from "./packing.js";

/** A lead below this fraction of the bids in which two allocations differ is rounding error. */
const NOISE = 1e-12;

/** The main economy with its winners' bids lowered. Any allocation that beats theirs is answer enough. */
export class ChallengedEconomy extends IntegerEconomy {
  /** `near` is the closed LP that is likeliest to have similar prices. */
  constructor(
    private readonly main: IntegerEconomy,
    private readonly challenge: Challenge,
    near: Relaxation,
  ) {
    super(new Relaxation(near.master, new Scope(near.book, null, [], exitsOf(challenge.discounts)), near));
    this.offer(main.best);
    // The bids that are known often answer it, and then nobody need be asked.
    if (near.certificate) this.guessAt(new PricePoint(this.lp.scope, near.certificate.prices));
  }

  get isBeaten(): boolean {
    return excessOf(whole(this.best), whole(this.main.best), NOISE) > this.challenge.margin;
  }

  override get target(): number {
    return this.main.value + this.challenge.margin + 1e-7 * this.main.value;
  }

  override isDone(): boolean {
    return this.isBeaten || super.isDone();
  }

  override toEconomy(): Economy {
    return { ...super.toEconomy(), discounts: this.challenge.discounts, ...(this.isBeaten && { witness: true }) };
  }
}
