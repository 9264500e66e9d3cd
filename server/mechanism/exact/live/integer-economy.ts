import { AMOUNTS } from "../../../../shared/basics/tolerances.js";
import { isSubset } from "../../../../shared/bundles/bundles.js";
import type { Branch, Economy } from "../../../../shared/protocol/transcript.js";
import type { Column, Packing } from "../../bids/column.js";
import { beats, excessOf, totalWeight, whole } from "../../bids/solution.js";
import type { Gap } from "../../lp/bidding.js";
import { toEconomy } from "../../lp/economies.js";
import type { PricePoint } from "../../lp/price-point.js";
import type { Relaxation } from "../../lp/relaxation.js";
import { estimateOf } from "../estimate.js";
import { improvePacking, meanBids, Packer } from "./local-search.js";
import { contenders } from "./packing.js";

const LEAST_HANDFUL = 500;
const BIDS_PER_ROW = 2;

/** The ends of a search tree, and the most that any of them may hold beyond the best known. */
export interface Tree {
  branches: Branch[];
  bound: number;
}

/** One economy's search for its integer optimum, on top of its closed LP. */
export class IntegerEconomy {
  incumbent: Packing = [];
  value = 0;
  /** What the solver has proved of this many of the first bids: a bound, or with none, that the incumbent is optimal. */
  private solved: { among: number; bound?: number } = { among: 0, bound: Infinity };
  private tree: Tree | undefined;
  private listedAt: PricePoint | undefined;
  private guessedAt: PricePoint | undefined;
  /** Sealed seats with too many bundles to list take part by their blocks. */
  usesBlocks = false;
  /** The search goes no further. */
  abandoned = false;

  /** No payment rests on a `comparison`. */
  constructor(
    readonly lp: Relaxation,
    readonly comparison = false,
  ) {}

  get point(): PricePoint {
    if (!this.lp.certificate) throw new Error("the economy's LP is not closed");
    return this.lp.certificate;
  }

  /** By the bidders' lists, no bundle that has not been bid on can be part of a better allocation. */
  get listed(): boolean {
    return this.listedAt !== undefined && this.listedAt === this.lp.certificate;
  }

  get slack(): number {
    return this.lp.book.slack(this.lp.scope.absent);
  }

  /** How far a bound may lie above the best known for the search to stop. */
  get allowance(): number {
    const { gap = 0 } = this.lp.book.terms.settings;
    return (this.value * gap) / (1 - gap);
  }

  /** An allocation worth more than this ends the search at once. */
  get target(): number | undefined {
    return undefined;
  }

  get gap(): Gap {
    const { absent, outsideOptions } = this.lp.scope;
    return { without: absent, separation: outsideOptions.size > 0, best: this.value, bound: this.bound() };
  }

  markListed(byBlocks: boolean): void {
    this.listedAt = this.point;
    // What the solver proved did not cover the blocks.
    if (byBlocks) [this.usesBlocks, this.solved] = [true, { among: 0, bound: Infinity }];
  }

  /** Without a bound, the incumbent is optimal among the bids so far. */
  noteSolver(bound?: number): void {
    this.solved = { among: this.lp.book.columns.length, bound };
  }

  noteTree(tree: Tree): void {
    this.tree = tree;
  }

  /** The LP's prices alone prove the incumbent optimal. */
  meetsLp(): boolean {
    return excessOf(this.lp.solution, whole(this.incumbent)) <= 0;
  }

  /** Whether the solver could still improve on the incumbent, with the bids that there are. */
  needsSolver(): boolean {
    return !this.isDone() && !this.isNear(this.boundOnBids());
  }

  isDone(): boolean {
    return this.abandoned || this.isNear(this.bound());
  }

  /** A late bid can reopen it. */
  isOpen(): boolean {
    return !(this.comparison && this.abandoned) && !(this.lp.isClosed() && this.isDone());
  }

  /** A bound that is near enough to the best known for the search to stop. */
  isNear(bound: number): boolean {
    return bound <= this.value + this.allowance * (1 + AMOUNTS.stated);
  }

  offer(packing: Packing): void {
    const { scope } = this.lp;
    const allowed = scope
      .withOutsideOptions(packing.filter((column) => scope.allows(column)))
      .sort((a, b) => a.seat - b.seat);
    if (beats(allowed, this.incumbent)) [this.incumbent, this.value] = [allowed, totalWeight(allowed)];
  }

  /** Looks for a good allocation without the solver. */
  guess(): void {
    const likeliest = this.lp.solution
      .filter(({ probability }) => probability > 0.51)
      .sort((a, b) => b.probability - a.probability);
    const { book, solution } = this.lp;
    const [packer, columns] = [new Packer(book), likeliest.map(({ column }) => column)];
    this.offer(packer.fill(columns));
    this.offer(packer.fill(meanBids(book, solution), columns));
    if (this.mayImprove()) this.guessAt(this.point);
    this.guessedAt = this.point;
  }

  /** Near enough to stop is no reason to leave out the cheap guesses: a whole payment can be smaller than the gap. */
  lacksGuess(): boolean {
    return this.guessedAt !== this.point && this.mayImprove();
  }

  /** The contenders that fall least short at these prices: few enough to be searched quickly. */
  likeliestAt(point: PricePoint): Column[] {
    const all = contenders(this.lp.book, point, this.value);
    if (all.length <= this.handful) return all;
    const ranked = all.map((column) => ({ column, reducedCost: point.reducedCost(column) }));
    ranked.sort((a, b) => a.reducedCost - b.reducedCost).splice(this.handful);
    return [...new Set([...ranked.map(({ column }) => column), ...this.incumbent])];
  }

  /** So many bids contend that a better allocation is worth looking for first: it would rule most of them out. */
  isCrowded(): boolean {
    return !this.isDone() && contenders(this.lp.book, this.point, this.value).length > 2 * this.handful;
  }

  toEconomy(): Economy {
    const bound = this.bound();
    const { tree, lp } = this;
    if (this.comparison && (bound > this.value || !lp.isClosed())) return estimateOf(lp.scope.absent, this.incumbent);
    return {
      ...toEconomy(this.lp, whole(this.incumbent)),
      ...(tree && tree.bound <= bound && { branches: tree.branches }),
      ...(bound > this.value && { bound }),
    };
  }

  protected mayImprove(): boolean {
    return this.bound() > this.value;
  }

  protected guessAt(point: PricePoint): void {
    const promise = (column: Column): number => point.reducedCost(column) / column.weight;
    const columns = this.likeliestAt(point).sort((a, b) => promise(a) - promise(b));
    this.offer(improvePacking(this.lp.book, columns, this.incumbent));
  }

  private get handful(): number {
    const { seats, supply } = this.lp.book;
    return Math.max(LEAST_HANDFUL, BIDS_PER_ROW * (seats.length + supply.length));
  }

  /** On every allocation, bid on or not. It is `value` once that is proved optimal. */
  protected bound(): number {
    if (!this.lp.certificate) return Infinity;
    if (this.meetsLp()) return this.value;
    const byLists = this.listed ? this.boundOnBids() : Infinity;
    // Beside a huge bid, the LP's lead can vanish in the total.
    const byLp = Math.max(this.lp.value, this.value * (1 + 2 * Number.EPSILON));
    return Math.max(this.value, Math.min(byLp, byLists, this.tree?.bound ?? Infinity));
  }

  private boundOnBids(): number {
    const { among, bound = this.value } = this.solved;
    const { book } = this.lp;
    // A later bid that asks for more and offers no more than one that the solver saw changes nothing.
    const isKnown = ({ id, seat, items, weight }: Column): boolean =>
      id < among ||
      book.seats[seat].columns.some((seen) => seen.id < among && seen.weight >= weight && isSubset(seen.items, items));
    const holds = among === book.columns.length || contenders(book, this.point, this.value).every(isKnown);
    return holds ? bound : Infinity;
  }
}
