import type { Entry } from "../protocol/result.js";
import { hashOf, randomHex } from "./hash.js";

export interface Secrets {
  /** Committed to at creation, and revealed to all at the end. */
  secret: string;
  /** Never shown to bidders. */
  saltKey: string;
}

export function secretsFrom(seed: string | number = randomHex(32)): Secrets {
  return { secret: hashOf("secret", String(seed)), saltKey: hashOf("salt-key", String(seed)) };
}

export function commitmentTo(secret: string): string {
  return hashOf("commitment", secret);
}

export function entryHashOf(seat: number, { salt, bundles, vcgPayment, payment }: Entry): string {
  const rows = bundles.map(({ items, value, probability }) => [items, value, probability]);
  return hashOf("entry", seat, salt, rows, vcgPayment, ...(payment === undefined ? [] : [payment]));
}

export function supplierEntryHashOf(seat: number, { salt, surplus }: { salt: string; surplus: number }): string {
  return hashOf("entry", seat, salt, surplus);
}

export function solutionHashOf(recordHash: string, entryHashes: readonly string[]): string {
  return hashOf("solution", recordHash, entryHashes);
}

export function drawSeedOf(secret: string, solutionHash: string, nonces: readonly string[]): string {
  return hashOf("draw", secret, solutionHash, nonces);
}
