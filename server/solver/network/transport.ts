import type { LpProblem, LpSolution, PackingColumn, Shape } from "../../mechanism/ports/solver.js";
import { Flow, ROOT } from "./flow.js";

/** A solution, to start the next from. */
interface Start {
  potential: Float64Array;
  used: Int32Array;
}

/** A reduced cost below this fraction of its terms is rounding error. */
const NOISE = 1e-14;

/**
 * The LP over columns of one unit each, as a network: from the root to a column's first row, through its second if it
 * has one, to its item, and back. Nodes are the root, the items and the rows. Each has one arc of its own that holds its
 * capacity, and after those come the columns'.
 */
export class Transport {
  private readonly flow: Flow;
  private readonly items: number;
  private readonly nodes: number;
  /** By node: a column's first row, which the root feeds. */
  private readonly isSource: Uint8Array;

  constructor(
    private readonly shape: Shape,
    private readonly columns: readonly PackingColumn[],
  ) {
    this.items = shape.supply.length;
    const nodeOf = (row: number): number => 1 + this.items + row;
    this.nodes = nodeOf(
      columns.reduce((count, { rows = [] }) => Math.max(count, ...rows.map((row) => row + 1)), shape.seats),
    );
    this.isSource = new Uint8Array(this.nodes).fill(1, nodeOf(0));
    const heads = new Int32Array(2 * (this.nodes + columns.length));
    const link = (arc: number, from: number, to: number): void => heads.set([to, from], 2 * arc);
    for (let node = 1; node < this.nodes; node++) this.isSource[node] ? link(node, ROOT, node) : link(node, node, ROOT);
    columns.forEach(({ seat, items: [item = 0], rows: [first, second] = [seat] }, id) => {
      link(this.nodes + id, nodeOf(first), second === undefined ? 1 + item : nodeOf(second));
      if (second === undefined) return;
      this.isSource[nodeOf(second)] = 0;
      link(nodeOf(second), nodeOf(second), 1 + item);
    });
    this.flow = new Flow(this.nodes, heads);
  }

  /** Only columns of one unit may be usable. */
  solve(problem: LpProblem): LpSolution {
    const { flow, nodes, items, isSource } = this;
    const { room, heads, potential } = flow;
    // Other weights make the old potentials a worse start than none.
    const start = problem.weights || !isStart(problem.basis) ? undefined : problem.basis;
    potential.fill(0);
    if (start) potential.set(start.potential);
    for (let node = start?.potential.length ?? nodes; node < nodes; node++)
      potential[node] = isSource[node] ? 0 : potential[heads[2 * node]];
    this.openColumns(problem);
    this.resume(start?.used ?? []);
    flow.balance();
    if (problem.lowestPrices) flow.raisePotentials((node) => (isSource[node] ? Infinity : 0));

    const used: number[] = [];
    for (let id = 0; id < this.columns.length; id++) if (room[2 * (nodes + id) + 1] > 0) used.push(id);
    const rowPrice = (node: number): number =>
      Math.max(0, isSource[node] ? potential[node] : potential[heads[2 * node]] - potential[node]);
    return {
      used: used.map((id) => [id, 1]),
      prices: potential.slice(1, 1 + items).map((own) => Math.max(0, -own)),
      rowPrices: potential.slice(1 + items).map((_, row) => rowPrice(1 + items + row)),
      // Other economies differ little from the main one, and a start for each of a thousand would be most of the memory.
      basis:
        start && !problem.lowestPrices
          ? undefined
          : ({ potential: potential.slice(), used: Int32Array.from(used) } satisfies Start),
    };
  }

  /** Empties the columns' arcs, and gives each source the potential of her best. */
  private openColumns({ absent, banned, weights }: LpProblem): void {
    const { columns, nodes, isSource } = this;
    const { room, cost, heads, potential } = this.flow;
    room.fill(0);
    for (let node = 1; node < nodes; node++) if (isSource[node]) potential[node] = 0;
    // Room for two, so that the source's own arc is the only limit, and her potential the whole of her gain.
    for (let id = 0; id < columns.length; id++) if (columns[id].seat !== absent) room[2 * (nodes + id)] = 2;
    for (const id of banned) room[2 * (nodes + id)] = 0;
    for (let id = 0, arc = 2 * nodes; id < columns.length; id++, arc += 2) {
      const weight = weights ? weights[id] : columns[id].weight;
      cost[arc] = -weight;
      cost[arc + 1] = weight;
      if (room[arc] > 0)
        potential[heads[arc + 1]] = Math.max(potential[heads[arc + 1]], weight + potential[heads[arc]]);
    }
  }

  /** Keeps the columns that are still their source's best. A node with a price is then filled, balanced or not. */
  private resume(used: Iterable<number>): void {
    const { nodes, isSource, items } = this;
    const { room, cost, heads, potential } = this.flow;
    const through = new Int32Array(nodes);
    for (const id of used) {
      const arc = 2 * (nodes + id);
      const [from, to] = [heads[arc + 1], heads[arc]];
      if (room[arc] === 0 || cost[arc] + potential[from] - potential[to] > NOISE * (potential[from] - potential[to]))
        continue;
      [room[arc], room[arc + 1]] = [1, 1];
      through[from]++;
      through[to]++;
    }
    // Rows come before the items that they feed.
    for (let node = nodes - 1; node > ROOT; node--) {
      const capacity = node <= items ? this.shape.supply[node - 1] : 1;
      const reduced = potential[heads[2 * node + 1]] - potential[heads[2 * node]];
      const carried = reduced < 0 ? capacity : reduced > 0 ? 0 : Math.min(capacity, through[node]);
      [room[2 * node], room[2 * node + 1]] = [capacity - carried, carried];
      if (!isSource[node]) through[heads[2 * node]] += carried;
    }
  }
}

function isStart(basis: unknown): basis is Start {
  return typeof basis === "object" && basis !== null && "potential" in basis;
}
