import seedrandom from "seedrandom";
import { hashOf } from "../draw/hash.js";

/** Returns a number in [0, 1) each time that it is called. */
export type Random = () => number;

/** A repeatable stream. Streams with different labels are independent. */
export function seededRandom(seed: string | number, label = ""): Random {
  return seedrandom(hashOf("stream", String(seed), label));
}

export function randomInteger(random: Random, below: number): number {
  return Math.floor(random() * below);
}

/** `count` different entries of `things`, in random order. */
export function sample<T>(random: Random, things: readonly T[], count: number): T[] {
  const pool = [...things];
  const size = Math.min(count, pool.length);
  for (let index = 0; index < size; index++) {
    const other = index + randomInteger(random, pool.length - index);
    [pool[index], pool[other]] = [pool[other], pool[index]];
  }
  return pool.slice(0, size);
}
