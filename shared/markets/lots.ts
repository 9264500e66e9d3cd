import type { Random } from "../basics/random.js";

/** An item and roughly what it is worth to anyone. Bidders differ from that by up to 45% either way. */
export interface Lot {
  name: string;
  worth: number;
}

export const cents = (amount: number): number => Math.round(amount * 100) / 100;
export const between = (random: Random, low: number, high: number): number => low + (high - low) * random();

export function randomLots(random: Random, names: readonly string[]): Lot[] {
  return names.map((name) => ({ name, worth: between(random, 20, 100) }));
}

/** Her own value of a lot, drawn toward what it is worth to anyone. */
export function taste(random: Random, { worth }: Lot, common: number): number {
  return worth * (common + (1 - common) * between(random, 0.55, 1.45));
}
