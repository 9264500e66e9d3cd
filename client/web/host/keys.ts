import type { SharedRole } from "../../../shared/protocol/http.js";
import type { Address } from "../../../shared/protocol/links.js";
import { keep, recall } from "../common/storage.js";

/** The server keeps only hashes, so this browser is the one place where an auction's links can be shown again. */
export interface Keys extends Partial<Record<SharedRole, string>> {
  /** By seat id. */
  seats: Record<number, string | null>;
  /** The address that the links name. */
  origin?: string;
  /** The join code, for a projector in this browser. */
  code?: string;
}

export const keysKey = (auction: string): string => `keys:${auction}`;

export function keysOf(auction: string): Keys {
  return recall<Keys>(keysKey(auction)) ?? { seats: {} };
}

export function operatorToken(): string {
  return recall<string>("operator") ?? "";
}

/** A token in the link of an auction is its host's; in any other it is the operator's. */
export function adoptToken({ auction, token }: Pick<Address, "auction" | "token">): void {
  if (auction) keep(keysKey(auction), { ...keysOf(auction), host: token });
  else keep("operator", token);
}
