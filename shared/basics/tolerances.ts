// Every tolerance of the mechanism and its solvers. A double holds about 16 digits, and a sum of many loses two or
// three of them. "Relative" means a fraction of the amounts named; the rest are pure numbers or amounts of money.

/** When two amounts count as equal. */
export const AMOUNTS = {
  /** Relative to the bids in which two allocations differ: below this, neither is worth more. */
  sum: 1e-14,
  /** The same, for a tie that chance may break. */
  tie: 1e-15,
  /** The same, where one side is an LP's solution. It is also the error allowed in the core's QP. */
  solved: 1e-13,
  /** Relative to a seat's largest bid: the rounding error of her own arithmetic. */
  bid: 1e-12,
  /** Relative to the amounts at stake: a coalition that offers only this much more does not block, and a stated figure this near is right. */
  blocking: 1e-11,
  /** Relative: two computations of one bid, on different machines, agree this far. */
  stated: 1e-9,
  /** Absolute: beside larger bids, amounts closer than this are not told apart. */
  resolution: 1e-9,
  /** Absolute: a tenth of a cent. No larger error in a figure passes, unless it is within `solved`. */
  immaterial: 1e-3,
  /** Absolute: near the end of the range of doubles, too few digits are left to solve with. */
  least: 1e-200,
} as const;

/** How far a solver's answer may be off. It is checked in plain arithmetic either way. */
export const SOLVER = {
  /** A variable this near to a whole number is whole. Tighter than this, HiGHS calls worse solutions optimal. */
  integrality: 1e-7,
  /** By which an LP's solution may pass a row. */
  feasibility: 1e-9,
  /** Relative to the largest bid: an LP's value and its duals' bound may differ by this much. */
  duality: 1e-8,
  /** Relative to the largest bid: no solver blurs more than this. */
  blur: 1e-9,
  /** A probability, or a row's slack, below this is 0. */
  zero: 1e-11,
  /** A row with less than this to spare is used up. */
  spare: 1e-10,
  /** How many times her own rounding error a seat may be off her best at the LP's prices. */
  leeway: 4,
  /** Absolute: what each solver's branch and bound may overlook. GLPK's cannot move a payment by half a cent. */
  overlooked: { highs: 1e-6, glpk: 0.002 },
} as const;

/** How ties are broken. */
export const TIES = {
  /** Relative to the largest bid: the weights that a preference is given in turn, until it costs no welfare. */
  perturbations: [1e-6, 1e-8, 1e-10],
  /** Luck closer than this is a tie even to the solver. */
  luck: 1e-3,
} as const;
