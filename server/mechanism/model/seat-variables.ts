import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { sum } from "../../../shared/bundles/bundles.js";
import { Block, type Term } from "../../../shared/model/block.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Column, unitsIn } from "../bids/column.js";
import type { ProgramBuilder } from "../ports/program.js";

/** One seat's block as it stands in a program. */
export interface SeatVariables {
  seat: number;
  block: Block;
  /** For a block of listed bundles, the bundle of each variable. */
  bids?: readonly Column[];
  /** Her variables are those from `first` on, and these are their numbers in her block. */
  first: number;
  kept: number[];
  /** 1 if she wins anything. */
  switch?: number;
}

/** A live seat's block: at most one of the bundles that she has bid on. */
export function blockOfBids(bids: readonly Column[]): Block {
  const block = new Block();
  block.limitCount(
    bids.map((bid) => block.add({ worth: bid.value, most: 1, units: unitsIn(bid) })),
    1,
  );
  return block;
}

/**
 * Adds a block, net of reserves and handicap. With a `switchWeight`, she gets nothing unless a switch of that weight is
 * on. Each of her rows is then scaled by it, which is the tightest way to say so.
 */
export function addBlock(
  builder: ProgramBuilder,
  { terms, floors, hasNeeds, balances }: BidBook,
  own: Pick<SeatVariables, "seat" | "block" | "bids">,
  switchWeight?: number,
): SeatVariables {
  const { variables, constraints } = own.block;
  const factor = 1 + (terms.seats[own.seat].handicap ?? 0) / 100;
  const enablers = new Set(constraints.flatMap((row) => row.terms.flatMap(([at, times]) => (times < 0 ? [at] : []))));
  const [first, kept] = [builder.weights.length, [] as number[]];
  const numbers = variables.map(({ worth, units = [], most, continuous }, at) => {
    const net = own.bids?.[at].weight ?? factor * worth - sum(units.map(([item, count]) => count * floors[item]));
    const weight = !own.bids && Math.abs(net) <= AMOUNTS.sum * Math.abs(worth) ? 0 : net;
    const useless = !hasNeeds && !enablers.has(at) && (terms.sellsAtReserve ? weight < 0 : weight <= 0);
    return useless ? -1 : kept.push(at) && builder.variable(weight, most, !continuous);
  });
  const on = switchWeight === undefined ? undefined : builder.variable(switchWeight, 1);

  /** It only counts units of one lot, and allows all that there are. */
  const followsFromSupply = (row: readonly Term[], most: number): boolean => {
    const item = variables[row[0]?.[0]]?.units?.[0]?.[0] ?? -1;
    return (
      most >= balances[item]?.most && row.every(([at, times]) => times === 1 && variables[at].units?.[0]?.[0] === item)
    );
  };
  const bounded = new Set<number>();
  for (const { terms: all, most } of constraints) {
    const row = all.flatMap(([at, times]): Term[] => (numbers[at] < 0 ? [] : [[numbers[at], times]]));
    if (on !== undefined) builder.row([...row, [on, -most]], 0);
    else if (!followsFromSupply(all, most)) builder.row(row, most);
    if (row.every(([, times]) => times > 0))
      for (const [variable, times] of row) if (most <= times * builder.upper[variable]) bounded.add(variable);
  }
  if (on !== undefined)
    for (const variable of numbers)
      if (variable >= 0 && !bounded.has(variable))
        builder.row(
          [
            [variable, 1],
            [on, -builder.upper[variable]],
          ],
          0,
        );
  return { ...own, first, kept, switch: on };
}
