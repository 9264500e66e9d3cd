import { LotwiseError } from "../../shared/basics/errors.js";

/** What an auctioneer must know of the other servers on its database. */
export interface Custody {
  /** Whether the auction, if there is one, is this server's. It takes one that has no owner. */
  isHere(auction: string): Promise<boolean>;
  /** Looks for a join code among the lobbies that are not in this server's memory. */
  redeem(code: string): Promise<{ auction: string; token: string } | undefined>;
  /** Whether this is the hash of another server's operator token. */
  knowsOperator(tokenHash: string): boolean;
}

/** For a server that has its store to itself. */
export const SOLE_CUSTODY: Custody = {
  isHere: async () => true,
  redeem: async () => undefined,
  knowsOperator: () => false,
};

export function moving(): LotwiseError {
  return new LotwiseError("unreachable", "the auction is moving to another server. Try again in a moment");
}
