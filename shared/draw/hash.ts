import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";

interface NodeProcess {
  getBuiltinModule?(name: "node:crypto"): { hash?(algorithm: "sha256", data: Uint8Array | string): string };
}

/** Many times faster, where there is one. A browser's own is asynchronous, and absent on plain http. */
const nativeHash = (globalThis as { process?: NodeProcess }).process?.getBuiltinModule?.("node:crypto").hash;

export function sha256Of(data: Uint8Array | string): string {
  return nativeHash?.("sha256", data) ?? bytesToHex(sha256(typeof data === "string" ? utf8ToBytes(data) : data));
}

/** SHA-256, in hexadecimal, of the parts written as one compact JSON array. */
export function hashOf(...parts: unknown[]): string {
  return sha256Of(JSON.stringify(parts));
}

/** A number in [0, 1): the first 52 bits of a hash. */
export function uniformOf(...parts: unknown[]): number {
  return Number.parseInt(hashOf(...parts).slice(0, 13), 16) / 2 ** 52;
}

export function randomHex(bytes: number): string {
  return bytesToHex(randomBytes(bytes));
}
