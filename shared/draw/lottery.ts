import { uniformOf } from "./hash.js";

/** m · Pr[Binomial(n, 1/n) > k]: bounds the chance of an abort for every feasible solution. */
export function abortBound(seats: number, items: number, k: number): number {
  if (k >= seats) return 0;
  let term = (1 - 1 / seats) ** seats;
  let tail = 0;
  for (let claimants = 1; claimants <= seats && term > 0; claimants++) {
    term *= (seats - claimants + 1) / claimants / (seats - 1);
    if (claimants > k) tail += term;
  }
  return Math.min(1, items * tail);
}

/** The smallest k whose abort bound is at most min(0.001, 1/m²). */
export function chooseK(seats: number, items: number): number {
  let k = 1;
  while (abortBound(seats, items, k) > Math.min(0.001, 1 / items ** 2)) k++;
  return k;
}

/** The option into whose stretch of [0, 1) `uniform` falls; none if the probabilities leave room. */
export function pick<T extends { probability: number }>(options: readonly T[], uniform: number): T | undefined {
  let reach = 0;
  for (const option of options) {
    reach += option.probability;
    if (uniform < reach) return option;
  }
  return undefined;
}

export function tentativeOf<T extends { probability: number }>(
  drawSeed: string,
  seat: number,
  bundles: readonly T[],
): T | undefined {
  return pick(bundles, uniformOf("tentative", drawSeed, seat));
}

/** What one coin decides: a lot, or one unit of a lot that has several. */
export interface Unit {
  item: number;
  unit?: number;
}

/** The slot, from 0 to k − 1, whose claimant wins the unit. */
export function slotOf(drawSeed: string, { item, unit }: Unit, k: number): number {
  return Math.floor(uniformOf("slot", drawSeed, item, ...(unit === undefined ? [] : [unit])) * k);
}
