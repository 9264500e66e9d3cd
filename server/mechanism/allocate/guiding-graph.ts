import type { Random } from "../../../shared/basics/random.js";
import { pick } from "../../../shared/draw/lottery.js";
import type { Fractional } from "./fractional.js";

export interface Edge {
  label: ReadonlySet<number>;
  /** The end nearer to the first vertex, and the other. */
  ends: [Vertex, Vertex | undefined];
}

/** The edges that have been drawn at a vertex, by their bidder. */
export type Vertex = Map<number, Edge>;

const NO_ITEMS: ReadonlySet<number> = new Set();

export type Labels = readonly (readonly { label: ReadonlySet<number>; probability: number }[])[];

export function labelsOf({ solution }: Fractional): Labels {
  return solution.map((bundles) => bundles.map(({ items, probability }) => ({ label: new Set(items), probability })));
}

/** §3.2.2: the infinite tree with one edge per bidder at every vertex. An edge's label is drawn once, for all items. */
export class GuidingGraph {
  readonly origin: Vertex = new Map();

  constructor(
    private readonly fractional: Fractional,
    private readonly labels: Labels,
    private readonly random: Random,
  ) {}

  edge(vertex: Vertex, bidder: number): Edge {
    let edge = vertex.get(bidder);
    if (!edge) {
      edge = { label: pick(this.labels[bidder], this.random())?.label ?? NO_ITEMS, ends: [vertex, undefined] };
      vertex.set(bidder, edge);
    }
    return edge;
  }

  across(vertex: Vertex, bidder: number): Vertex {
    const edge = this.edge(vertex, bidder);
    edge.ends[1] ??= new Map([[bidder, edge]]);
    return edge.ends[0] === vertex ? edge.ends[1] : edge.ends[0];
  }

  /**
   * The bidder whose edge points at `vertex` when the item's component is oriented away from its centre.
   *
   * A tree's centre lies in the branch at `vertex` that is deeper than every other, or on the edge into that branch;
   * if two branches are deepest, it is `vertex` itself. So the branches are grown level by level, and the last one
   * alive is the answer that the whole component would give.
   */
  winner(vertex: Vertex, item: number): number | undefined {
    const stakes = this.fractional.stakes.get(item) ?? [];
    let level = stakes
      .filter(({ bidder }) => this.edge(vertex, bidder).label.has(item))
      .map(({ bidder }) => ({ branch: bidder, from: vertex, by: bidder }));
    while (level.length > 0 && level[0].branch !== level[level.length - 1].branch) {
      const next: typeof level = [];
      for (const { branch, from, by } of level) {
        const reached = this.across(from, by);
        for (const { bidder } of stakes) {
          if (bidder !== by && this.edge(reached, bidder).label.has(item))
            next.push({ branch, from: reached, by: bidder });
        }
      }
      level = next;
    }
    return level[0]?.branch;
  }
}
