import { LotwiseError } from "../../../../shared/basics/errors.js";
import { AMOUNTS } from "../../../../shared/basics/tolerances.js";
import { countsOf, groupBy, largest, sum } from "../../../../shared/bundles/bundles.js";
import type { Branch, Branching } from "../../../../shared/protocol/transcript.js";
import type { Packing } from "../../bids/column.js";
import { excessOf, type Weighted, whole } from "../../bids/solution.js";
import type { Bidding } from "../../lp/bidding.js";
import { converge } from "../../lp/converge.js";
import { Relaxation } from "../../lp/relaxation.js";
import type { Clock } from "../search-clock.js";
import type { IntegerEconomy, Tree } from "./integer-economy.js";

/** Nodes that share their rounds of queries. */
const NODES_AT_ONCE = 48;

interface Node {
  economy: IntegerEconomy;
  lp: Relaxation;
  /** Its optimum and its prices bound this node's. */
  parent: Relaxation;
}

/**
 * A bidder and a count of an item that she only sometimes gets, where not everyone could have her most of it: the one
 * on which most welfare is evenly split.
 */
function contestedUnits({ scope, solution, master }: Relaxation): Omit<Branching, "held"> | undefined {
  const uses = solution.flatMap(({ column, probability }) =>
    countsOf(scope.drawnBy(column)).map(([item, count]) => ({ item, count, column, probability })),
  );
  let best: (Omit<Branching, "held"> & { stake: number; contested: boolean }) | undefined;
  let anyContested = false;
  for (const [item, itemUses] of groupBy(uses, (use) => use.item)) {
    const wishes = [...groupBy(itemUses, ({ column }) => column.seat)].map(([seat, own]) => {
      const most = largest(own.map(({ count }) => count));
      return { seat, most, atMost: own.filter(({ count }) => count === most) };
    });
    const contested = sum(wishes.map(({ most }) => most)) > scope.supply[item];
    anyContested ||= contested;
    for (const { seat, most, atMost } of wishes) {
      const part = sum(atMost.map(({ probability }) => probability));
      const stake = (1 - part) * sum(atMost.map(({ column, probability }) => column.weight * probability));
      // Sketches alone make a network, whose solutions are whole. So once the other seats are settled, all are.
      if (stake <= 0 || master.isSketched(seat)) continue;
      if (!best || (contested === best.contested ? stake > best.stake : contested))
        best = { seat, item, units: scope.held(seat, item) + most, stake, contested };
    }
  }
  if (!anyContested) return undefined;
  if (!best) throw new LotwiseError("solver-failed", "the solver's solution is not a vertex");
  return { seat: best.seat, item: best.item, units: best.units };
}

/** When no item is contested, each bidder can simply have the best of her bundles. */
function bestOfEach(solution: readonly Weighted[]): Packing {
  const bySeat = groupBy(
    solution.map(({ column }) => column),
    ({ seat }) => seat,
  );
  return [...bySeat.values()].map((columns) => columns.reduce((a, b) => (b.weight > a.weight ? b : a)));
}

/** Finds the integer optima with demand queries alone: so many units are set aside for a bidder, or she gets fewer. */
export async function branchAndPrice(
  bidding: Bidding,
  economies: readonly IntegerEconomy[],
  { clock, report }: { clock: Clock; report(): void },
): Promise<void> {
  const ends = new Map(economies.map((economy): [IntegerEconomy, Tree] => [economy, { branches: [], bound: 0 }]));
  const branchOf = (lp: Relaxation, { certificate }: Relaxation): Branch => ({
    rules: [...lp.scope.rules],
    prices: [...(certificate?.prices ?? [])],
  });
  const isEmpty = (economy: IntegerEconomy, { solution }: Relaxation): boolean =>
    excessOf(solution, whole(economy.incumbent), AMOUNTS.solved) <= 0;
  const end = ({ economy, lp }: Omit<Node, "parent">, closed: Relaxation, solved = false): Node[] => {
    const tree = ends.get(economy) as Tree;
    tree.branches.push(branchOf(lp, closed));
    if (!solved && !isEmpty(economy, closed)) tree.bound = Math.max(tree.bound, closed.value);
    return [];
  };
  const isHopeless = (economy: IntegerEconomy, lp: Relaxation): boolean =>
    isEmpty(economy, lp) ||
    (economy.allowance > 0 && economy.isNear(lp.value)) ||
    economy.value > (economy.target ?? Infinity);
  const childrenOf = (node: Omit<Node, "parent">): Node[] => {
    const { economy, lp } = node;
    const pair = contestedUnits(lp);
    if (!pair) economy.offer(bestOfEach(lp.solution));
    if (!pair || isHopeless(economy, lp)) return end(node, lp, !pair);
    return [false, true].map((held) => ({
      economy,
      lp: new Relaxation(lp.master, lp.scope.with({ ...pair, held }), lp),
      parent: lp,
    }));
  };

  let open = economies.flatMap((economy) => childrenOf({ economy, lp: economy.lp }));
  await clock.run(async () => {
    for (;;) {
      open = open.flatMap((node) => (isHopeless(node.economy, node.parent) ? end(node, node.parent) : [node]));
      for (const [economy, { branches, bound }] of ends) {
        const own = open.filter((node) => node.economy === economy);
        const lead = own.map(({ parent }) => Math.max(parent.value, economy.value * (1 + 2 * Number.EPSILON)));
        economy.noteTree({ branches, bound: largest([bound, ...lead]) });
      }
      report();
      if (open.length === 0) return undefined;
      if (clock.leftMs() <= 0) return open[0].economy.gap;
      // Deepest first, which keeps the list of open nodes short.
      const nodes = open.splice(-NODES_AT_ONCE);
      await converge(
        bidding,
        nodes.map(({ lp }) => lp),
      );
      open.push(...nodes.flatMap(childrenOf));
    }
  });
  // If the best found was accepted, the open nodes are ends too.
  for (const node of open) ends.get(node.economy)?.branches.push(branchOf(node.lp, node.parent));
}
