import { type Bundle, repeated } from "../bundles/bundles.js";
import type { Package } from "./packages.js";

/** Numbers the bundles that hold up to `tops[axis]` units of each of `items`. With tops of 1, an index is a mask. */
export class Grid {
  readonly strides: number[] = [];
  readonly size: number = 1;
  private readonly axes: Map<number, number>;

  constructor(
    readonly items: Bundle,
    readonly tops: readonly number[],
  ) {
    for (const top of tops) {
      this.strides.push(this.size);
      this.size *= top + 1;
    }
    this.axes = new Map(items.map((item, axis) => [item, axis]));
  }

  axisOf(item: number): number | undefined {
    return this.axes.get(item);
  }

  /** Other lots, and units past a lot's top, are left out. */
  indexOf(bundle: Bundle): number {
    let index = 0;
    for (let at = 0, held = 0; at < bundle.length; at++) {
      held = at > 0 && bundle[at] === bundle[at - 1] ? held + 1 : 0;
      const axis = this.axes.get(bundle[at]);
      if (axis !== undefined && held < this.tops[axis]) index += this.strides[axis];
    }
    return index;
  }

  /** Of a package that lies within the grid. */
  indexOfPackage({ items, counts }: Package): number {
    return items.reduce((index, item, at) => index + counts[at] * this.strides[this.axes.get(item) ?? 0], 0);
  }

  countAt(index: number, axis: number): number {
    return ((index / this.strides[axis]) | 0) % (this.tops[axis] + 1);
  }

  bundleAt(index: number): number[] {
    return repeated(this.items, (_, axis) => this.countAt(index, axis));
  }

  /** Visits the cells in order. The array of counts is reused. */
  forEach(visit: (index: number, counts: readonly number[]) => void): void {
    const counts = this.tops.map(() => 0);
    for (let index = 0; index < this.size; index++) {
      visit(index, counts);
      for (let axis = 0; axis < counts.length && ++counts[axis] > this.tops[axis]; axis++) counts[axis] = 0;
    }
  }
}
