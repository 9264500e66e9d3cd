import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";

export function sha256Of(bytes: Uint8Array): string {
  return bytesToHex(sha256(bytes));
}

/** SHA-256, in hexadecimal, of the parts written as one compact JSON array. */
export function hashOf(...parts: unknown[]): string {
  return sha256Of(utf8ToBytes(JSON.stringify(parts)));
}

/** A number in [0, 1): the first 52 bits of a hash. */
export function uniformOf(...parts: unknown[]): number {
  return Number.parseInt(hashOf(...parts).slice(0, 13), 16) / 2 ** 52;
}

export function randomHex(bytes: number): string {
  return bytesToHex(randomBytes(bytes));
}
