import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import type { AuctionState } from "./state.js";

/** How each format begins, in hex. None of them can hold a script, as SVG can. */
const SIGNATURES: [type: string, start: RegExp][] = [
  ["image/jpeg", /^ffd8ff[c-f]/],
  ["image/png", /^89504e470d0a1a0a0000000d49484452/],
  ["image/gif", /^474946383[79]61/],
  ["image/webp", /^52494646.{8}57454250565038/],
];

export function imageTypeOf(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 16)).toString("hex");
  const [type] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  if (!type) throw invalidInput("this file is not a JPEG, PNG, WebP or GIF picture. Save the photo as one of those");
  return type;
}

/** The name of the lot whose photo is to be set or removed, once that is found to be allowed. */
export function lotForPhoto(state: AuctionState, item: number, bytes: Uint8Array | null): string {
  state.requireLobby("its photos are fixed");
  const lot = state.created.items[item]?.name;
  if (lot === undefined) throw new LotwiseError("not-found", "there is no such lot");
  if (!bytes) return lot;
  imageTypeOf(bytes);
  if (!state.photos.has(lot) && state.photos.size >= LIMITS.photos)
    throw new LotwiseError("too-large", `an auction can have at most ${LIMITS.photos} photos`);
  return lot;
}

/** The ids of all that the store keeps for it. */
export function photosOf({ photos, created: { logo } }: AuctionState): string[] {
  return [...photos.values(), ...(logo ? [logo] : [])];
}
