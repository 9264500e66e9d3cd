import { range, sum } from "../bundles/bundles.js";
import { PackingLp, type Row } from "./packing-lp.js";

/** Choose bids so as to maximise min(budget, Σ values) − Σ costs − the rows' penalties. */
export interface Packing {
  values: readonly number[];
  costs: readonly number[];
  budget: number;
  rows: readonly Row[];
  spend(steps: number): void;
}

interface Goal {
  /** Only choices with at least this utility are wanted. */
  threshold: number;
  visit(chosen: readonly number[], utility: number): void;
  /** Whether a choice with bid `a` in place of `b`, if it is as good, serves as well. */
  standsFor(a: number, b: number): boolean;
  /** Whether to try rounded solutions, which can raise the threshold early. */
  rounds: boolean;
}

const WHOLE = 1e-6;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/**
 * Value beyond the budget is lost, as by a penalty of 1. If every total is a multiple of some step, the penalty can
 * be a straight line between the two multiples around the budget, which bounds more tightly.
 */
function budgetRows({ values, budget }: Packing): Row[] {
  if (sum(values) <= budget) return [];
  const row = (cap: number, penalty: number): Row => ({ bids: range(values.length), amounts: values, cap, penalty });
  const parts = values.map((value) => Math.round(value * 1e4));
  if (parts.some((part, bid) => part / 1e4 !== values[bid])) return [row(budget, 1)];
  const step = parts.reduce(greatestDivisor);
  const steps = Math.floor((budget * 1e4) / step);
  const [below, above] = [(steps * step) / 1e4, ((steps + 1) * step) / 1e4];
  if (!(below < budget && budget < above)) return [row(budget, 1)];
  const slope = (above - budget) / (above - below);
  return [row(below, slope), row(above, 1 - slope)];
}

/**
 * Branch and bound. A multiplier on each row lets the bids decide apart, and the sum of their profits bounds every
 * choice. It branches on how many bids are taken before it branches on which, since that settles most ties.
 */
function search(packing: Packing, goal: Goal): void {
  const { values, costs, budget, spend } = packing;
  const all = range(values.length);
  const gains = all.map((bid) => values[bid] - costs[bid]);
  const rows: Row[] = [
    ...packing.rows,
    ...budgetRows(packing),
    { bids: all, amounts: all.map(() => 1), cap: all.length, penalty: Infinity },
    // Soft, so that the LP always has a solution.
    { bids: all, amounts: all.map(() => -1), cap: 0, penalty: sum(values) + sum(costs) },
  ];
  const [atMost, atLeast] = [rows.length - 2, rows.length - 1];
  const uses = all.map((): { row: number; amount: number }[] => []);
  rows.forEach(({ bids, amounts }, row) => {
    for (const [at, bid] of bids.entries()) uses[bid].push({ row, amount: amounts[at] });
  });
  const hardUses = uses.map((own) => own.filter(({ row }) => rows[row].penalty === Infinity));
  const softRows = range(atMost).filter((row) => rows[row].penalty < Infinity);
  const entries = sum(uses.map((own) => own.length));
  const lp = new PackingLp(gains, rows, spend);
  const profits = new Float64Array(all.length);

  interface Choice {
    bids: number[];
    room: Float64Array;
    value: number;
    gain: number;
  }
  const copy = ({ bids, room, value, gain }: Choice): Choice => ({
    bids: bids.slice(),
    room: room.slice(),
    value,
    gain,
  });
  const fits = ({ room }: Choice, bid: number): boolean =>
    hardUses[bid].every(({ row, amount }) => amount <= room[row]);
  const take = (choice: Choice, bid: number): Choice => {
    choice.bids.push(bid);
    choice.value += values[bid];
    choice.gain += gains[bid];
    for (const { row, amount } of uses[bid]) choice.room[row] -= amount;
    return choice;
  };
  const offer = ({ bids, room, gain }: Choice): void => {
    let utility = gain;
    for (const row of softRows) if (room[row] < 0) utility += rows[row].penalty * room[row];
    if (utility >= goal.threshold) goal.visit(bids, utility);
  };

  const round = (choice: Choice, open: readonly number[]): void => {
    const rounded = copy(choice);
    for (const bid of open) if (lp.levels[bid] > 0.5 && fits(rounded, bid)) take(rounded, bid);
    offer(rounded);
    for (const bid of open) {
      if (lp.levels[bid] <= 0.5 && rounded.value < budget && fits(rounded, bid)) offer(take(rounded, bid));
    }
  };

  /** Returns the bound, and leaves each open bid's profit in `profits`. */
  const relax = ({ room, gain }: Choice, open: readonly number[]): number => {
    lp.solve(open, room);
    const { multipliers } = lp;
    let bound = gain;
    for (let row = 0; row < rows.length; row++) bound += multipliers[row] * room[row];
    for (const bid of open) {
      let profit = gains[bid];
      for (const { row, amount } of uses[bid]) profit -= multipliers[row] * amount;
      profits[bid] = profit;
      if (profit > 0) bound += profit;
    }
    return bound;
  };

  const outdone: boolean[][] = [];
  const outdoneBy = (a: number): boolean[] => {
    outdone[a] ??= all.map(
      (b) =>
        values[a] >= values[b] &&
        costs[a] <= costs[b] &&
        goal.standsFor(a, b) &&
        uses[a].every(
          ({ row, amount }) =>
            row >= packing.rows.length || uses[b].some((use) => use.row === row && use.amount >= amount),
        ),
    );
    return outdone[a];
  };

  const branch = (choice: Choice, candidates: readonly number[]): void => {
    spend(500 + 6 * entries);
    const open = choice.value < budget ? candidates.filter((bid) => fits(choice, bid)) : [];
    if (open.length + choice.room[atLeast] < 0) return;
    if (open.length === 0) {
      offer(choice);
      return;
    }
    const bound = relax(choice, open);
    if (goal.rounds && bound >= goal.threshold) round(choice, open);
    const slack = bound - goal.threshold;
    if (slack < 0) return;

    // Going against a bid's profit lowers the bound by as much, which settles the clear cases.
    const doubtful = open.filter((bid) => !(Math.abs(profits[bid]) > slack));
    const settled = copy(choice);
    for (const bid of open) {
      if (!(profits[bid] > slack)) continue;
      if (!fits(settled, bid)) return;
      take(settled, bid);
    }
    if (doubtful.length === 0 || settled.value >= budget || !doubtful.every((bid) => fits(settled, bid))) {
      branch(settled, doubtful);
      return;
    }

    let count = 0;
    let pivot = doubtful[0];
    let mostAtStake = -1;
    for (const bid of doubtful) {
      const level = lp.levels[bid];
      const atStake = values[bid] * (Math.min(level, 1 - level) + WHOLE * level);
      count += level;
      if (atStake > mostAtStake) [pivot, mostAtStake] = [bid, atStake];
    }
    const fewer = Math.floor(count);
    const isFraction = count - fewer > WHOLE && fewer + 1 - count > WHOLE;
    if (isFraction && fewer >= Math.max(0, -settled.room[atLeast]) && fewer < settled.room[atMost]) {
      const more = copy(settled);
      settled.room[atMost] = fewer;
      more.room[atLeast] = -(fewer + 1);
      branch(settled, doubtful);
      branch(more, doubtful);
      return;
    }
    const rest = doubtful.filter((bid) => bid !== pivot);
    branch(take(copy(settled), pivot), rest);
    // Without the pivot, no bid that it outdoes is worth having either.
    const worse = outdoneBy(pivot);
    branch(
      settled,
      rest.filter((bid) => !worse[bid]),
    );
  };

  branch({ bids: [], room: Float64Array.from(rows, ({ cap }) => cap), value: 0, gain: 0 }, all);
}

/** Differences below this are rounding. */
const noiseOf = ({ values }: Packing): number => 1e-14 * sum(values);

/** The best choice, in order. Every bid must be worth more than it costs. */
export function bestPacking(packing: Packing): number[] {
  if (packing.rows.length === 0 && sum(packing.values) <= packing.budget) return range(packing.values.length);
  const noise = noiseOf(packing);
  let best: number[] = [];
  const goal: Goal = {
    threshold: Number.MIN_VALUE,
    visit(chosen, utility) {
      best = chosen.toSorted((a, b) => a - b);
      goal.threshold = utility + noise + Number.MIN_VALUE;
    },
    standsFor: () => true,
    rounds: true,
  };
  search(packing, goal);
  return best;
}

/**
 * Offers `collect` every choice whose utility reaches `floor`, but for some that hold a bid past the budget and some
 * for which a choice with an `alike` bid stands. Returns false if `collect` did.
 */
export function listPackings(
  packing: Packing,
  floor: number,
  alike: (a: number, b: number) => boolean,
  collect: (chosen: readonly number[]) => boolean,
): boolean {
  if (packing.values.length === 0) return true;
  const goal: Goal = {
    threshold: floor - noiseOf(packing),
    visit(chosen) {
      if (!collect(chosen)) goal.threshold = Infinity;
    },
    standsFor: alike,
    rounds: false,
  };
  search(packing, goal);
  return goal.threshold < Infinity;
}
