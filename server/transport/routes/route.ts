import type { Access, Auctioneer } from "../../auction/auctioneer.js";
import type { Role } from "../../auction/state.js";
import type { Guesses } from "../guesses.js";
import type { Proxies } from "../proxies.js";

export interface Site {
  auctioneer: Auctioneer;
  /** Where other devices can reach the server; empty if it listens on loopback only. */
  origins(): string[];
  /** Reaches the server from its own machine. */
  origin(): string;
  guesses: Guesses;
  proxies: Proxies;
}

export interface Call {
  site: Site;
  body: unknown;
  params: Record<string, string>;
  query: unknown;
  /** Where the request came from, and the token that it bore. */
  address: string;
  token: string;
}

/** A file to save, in place of a JSON answer. */
export class Download {
  constructor(
    readonly fileName: string,
    readonly type: string,
    readonly text: string,
  ) {}
}

interface Endpoint {
  method: "GET" | "POST" | "DELETE";
  path: string;
  /** Its body is a photo's bytes, and not JSON. */
  takesPhoto?: boolean;
}

/** A route under /auctions/:id always has an auction; `who` says whose token opens it. */
export type Route = Endpoint &
  (
    | { who: "anyone" | "operator"; handle(call: Call): unknown }
    | { who: readonly (Role["kind"] | "operator")[]; handle(call: Call & Access): unknown }
  );

type AuctionHandler = (call: Call & Access) => unknown;

export function onAuction(
  who: readonly (Role["kind"] | "operator")[],
  method: Endpoint["method"],
  path: string,
  handle: AuctionHandler,
): Route {
  return { method, path: `/auctions/:id${path}`, who, handle };
}

export const hostCommand = (path: string, handle: AuctionHandler): Route => onAuction(["host"], "POST", path, handle);

export function numberIn(text: string): number {
  return /^\d{1,9}$/.test(text) ? Number(text) : -1;
}

export const seatIn = ({ seat }: Call["params"]): number => numberIn(seat);

/** The seat whose own token the request bore. */
export const ownSeat = ({ role }: Access): number => (role.kind === "bidder" ? role.seatId : -1);

export const linkOrigin = (site: Site): string => site.origins()[0] ?? site.origin();

export const photoIn = (body: unknown): Uint8Array => (body instanceof Uint8Array ? body : new Uint8Array());
