import { Heap } from "./heap.js";

/** The node at which all flow begins and ends. Its potential is always 0. */
export const ROOT = 0;

/**
 * A least-cost circulation, repaired by successive shortest paths (Ahuja, Magnanti and Orlin, "Network Flows", §9.7).
 * It starts from any flow and potentials under which no arc with room has a negative reduced cost, balanced or not.
 * So a problem that differs a little from one already solved takes a few short searches.
 */
export class Flow {
  readonly room: Int32Array;
  readonly cost: Float64Array;
  readonly potential: Float64Array;
  /** Arc 2a is the a-th arc, and 2a + 1 its reverse, whose room is the flow. Arcs are listed by their tail. */
  private readonly arcs: Int32Array;
  private readonly firstArc: Int32Array;
  private readonly distance: Float64Array;
  private readonly via: Int32Array;
  private readonly settled: Uint8Array;
  private readonly heap = new Heap();

  /** `heads` has each arc's head and then its tail. */
  constructor(
    nodes: number,
    readonly heads: Int32Array,
  ) {
    this.room = new Int32Array(heads.length);
    this.cost = new Float64Array(heads.length);
    this.potential = new Float64Array(nodes);
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.via = new Int32Array(nodes);
    this.settled = new Uint8Array(nodes);
    this.firstArc = new Int32Array(nodes + 1);
    for (const tail of heads) this.firstArc[tail + 1]++;
    for (let node = 0; node < nodes; node++) this.firstArc[node + 1] += this.firstArc[node];
    const next = this.firstArc.slice();
    this.arcs = new Int32Array(heads.length);
    for (let arc = 0; arc < heads.length; arc++) this.arcs[next[heads[arc ^ 1]]++] = arc;
  }

  /** Makes the flow balance at every node, at the least cost. */
  balance(): void {
    const { heads, room } = this;
    const excess = new Int32Array(this.potential.length);
    for (let arc = 0; arc < heads.length; arc += 2) {
      if (room[arc + 1] === 0) continue;
      excess[heads[arc]] += room[arc + 1];
      excess[heads[arc + 1]] -= room[arc + 1];
    }
    for (let node = 1; node < excess.length; node++) while (excess[node] > 0) this.relieve(node, 0, excess);
    for (let node = 1; node < excess.length; node++) while (excess[node] < 0) this.relieve(node, 1, excess);
  }

  /** Raises every potential as far as the flow allows, and no further than its `ceiling`. */
  raisePotentials(ceiling: (node: number) => number): void {
    const { potential, distance } = this;
    const touched: number[] = [];
    for (let node = 0; node < potential.length; node++) {
      distance[node] = node === ROOT ? 0 : Math.max(0, ceiling(node) - potential[node]);
      if (distance[node] < Infinity) this.heap.push(node, distance[node]);
    }
    this.search(0, touched, () => false);
    for (let node = 0; node < potential.length; node++)
      if (distance[node] < Infinity) potential[node] += distance[node];
    distance.fill(Infinity);
    this.settled.fill(0);
  }

  /** Moves flow along a shortest path between `start` and the root or an opposite node. With `back`, toward `start`. */
  private relieve(start: number, back: 0 | 1, excess: Int32Array): void {
    const { heads, room, potential, distance, via, settled } = this;
    const sign = back ? -1 : 1;
    const touched = [start];
    distance[start] = 0;
    this.heap.push(start, 0);
    const end = this.search(back, touched, (node) => node === ROOT || sign * excess[node] < 0);
    let amount = Math.min(sign * excess[start], end === ROOT ? Infinity : -sign * excess[end]);
    for (let node = end; node !== start; node = heads[via[node] ^ 1]) amount = Math.min(amount, room[via[node] ^ back]);
    for (let node = end; node !== start; node = heads[via[node] ^ 1]) {
      room[via[node] ^ back] -= amount;
      room[via[node] ^ back ^ 1] += amount;
    }
    excess[start] -= sign * amount;
    excess[end] += sign * amount;
    const length = distance[end];
    for (const node of touched) {
      if (settled[node]) potential[node] += sign * (distance[node] - length);
      distance[node] = Infinity;
      settled[node] = 0;
    }
  }

  /** Dijkstra's search by reduced costs, from what is in the heap. Returns the first node that `isEnd`. */
  private search(back: 0 | 1, touched: number[], isEnd: (node: number) => boolean): number {
    const { heads, room, cost, potential, distance, via, settled, arcs, firstArc, heap } = this;
    const sign = back ? -1 : 1;
    while (heap.size > 0) {
      const node = heap.pop();
      if (settled[node]) continue;
      if (isEnd(node)) {
        heap.size = 0;
        return node;
      }
      settled[node] = 1;
      for (let at = firstArc[node]; at < firstArc[node + 1]; at++) {
        const arc = arcs[at];
        const head = heads[arc];
        if (room[arc ^ back] === 0 || settled[head]) continue;
        const reach = distance[node] + Math.max(0, sign * (cost[arc] + potential[node] - potential[head]));
        if (reach >= distance[head]) continue;
        if (distance[head] === Infinity) touched.push(head);
        distance[head] = reach;
        via[head] = arc;
        heap.push(head, reach);
      }
    }
    return ROOT;
  }
}
