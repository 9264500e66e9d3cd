import type { AuctionState } from "./state.js";

const known = new WeakMap<AuctionState, { entries: number; unbid: number[] }>();

/**
 * The lots on which nobody has bid, while a sale is open. A bid under the reserve counts as one: otherwise a host
 * could find its amount by lowering the reserve.
 */
export function unbidIn(state: AuctionState): number[] | undefined {
  const { phase, created, seats, entries } = state;
  const { closesAt, sealed } = created.settings;
  if (phase !== "lobby" || created.side === "buy" || !(closesAt || sealed)) return undefined;
  const kept = known.get(state);
  if (kept?.entries === entries) return kept.unbid;
  const wanted = new Set(seats.flatMap(({ profile }) => profile?.interest ?? []));
  const unbid = [...created.items.keys()].filter((item) => !wanted.has(item));
  known.set(state, { entries, unbid });
  return unbid;
}

/** The same for bidders, if the host lets them see it. */
export function unbidShownIn(state: AuctionState): number[] | undefined {
  return state.created.organiser?.showsUnbid ? unbidIn(state) : undefined;
}
