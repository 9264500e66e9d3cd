import type { Branch } from "../../../shared/protocol/transcript.js";
import type { Column } from "../bid-book.js";
import type { Gap } from "../bidding.js";
import type { PricePoint } from "../lp/price-point.js";
import type { Relaxation } from "../lp/relaxation.js";
import { excessOf } from "../lp/solution.js";
import { improvePacking, Packer } from "./local-search.js";
import { beats, contenders, type Packing, totalWeight, whole } from "./packing.js";

/** One economy's search for its integer optimum, on top of its closed LP. */
export class IntegerEconomy {
  best: Packing = [];
  value = 0;
  /** The ends of the search tree, if it took one. */
  branches: Branch[] | undefined;
  /** `best` is optimal among this many of the first bids. */
  optimalAmong = 0;
  /** The least bound that the integer search has proved. */
  searchBound = Infinity;
  private elicitedAt: PricePoint | undefined;

  constructor(readonly lp: Relaxation) {}

  get point(): PricePoint {
    if (!this.lp.certificate) throw new Error("the economy's LP is not closed");
    return this.lp.certificate;
  }

  /** No bundle that has not been bid on can be part of a better allocation. */
  get elicited(): boolean {
    return this.elicitedAt !== undefined && this.elicitedAt === this.lp.certificate;
  }

  markElicited(branches?: Branch[]): void {
    this.elicitedAt = this.point;
    this.branches = branches;
  }

  get slack(): number {
    return this.lp.book.slack(this.lp.scope.absent);
  }

  get gap(): Gap {
    return {
      without: this.lp.scope.absent,
      best: this.value,
      bound: Math.max(this.value, Math.min(this.lp.value, this.searchBound)),
    };
  }

  /** The LP's prices alone prove `best` optimal. */
  meetsLp(): boolean {
    return excessOf(this.lp.solution, whole(this.best)) <= 0;
  }

  contenders(): Column[] {
    return contenders(this.lp.book, this.point, this.value);
  }

  isOptimalAmongBids(): boolean {
    return this.meetsLp() || this.contenders().every(({ id }) => id < this.optimalAmong);
  }

  isSolved(): boolean {
    return this.meetsLp() || (this.elicited && this.isOptimalAmongBids());
  }

  offer(packing: Packing): void {
    const allowed = packing.filter((column) => this.lp.scope.allows(column)).sort((a, b) => a.id - b.id);
    if (beats(allowed, this.best)) [this.best, this.value] = [allowed, totalWeight(allowed)];
  }

  /** Looks for a good allocation without the solver. */
  guess(): void {
    const likeliest = this.lp.solution
      .filter(({ probability }) => probability > 0.51)
      .sort((a, b) => b.probability - a.probability);
    this.offer(new Packer(this.lp.book).fill(likeliest.map(({ column }) => column)));
    if (this.meetsLp()) return;
    const promise = (column: Column): number => this.point.shortfall(column) / column.weight;
    this.offer(
      improvePacking(
        this.lp.book,
        this.contenders().sort((a, b) => promise(a) - promise(b)),
        this.best,
      ),
    );
  }
}
