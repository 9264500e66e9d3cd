import { commitmentTo } from "../../shared/draw/commitments.js";
import { bidsDigest } from "../../shared/draw/digests.js";
import { isOffer } from "../../shared/model/admission.js";
import type { Acknowledgement, Lodging } from "../../shared/protocol/lodging.js";
import type { ValuationSpec } from "../../shared/protocol/market.js";
import type { Offer } from "../../shared/protocol/offer.js";
import type { Seat } from "./journal.js";
import type { AuctionState } from "./state.js";

// What the server holds for a seat, who may read it, and the record of its changes.

/** Who is asking, beyond holding a link to the seat. */
export interface Credentials {
  /** Of the secret that her page made. The host never has it. */
  secretHash?: string;
  /** The current one, if absent. */
  protocol?: number;
}

export const bidsOf = ({ valuation, offer }: Seat): ValuationSpec | Offer | undefined => valuation ?? offer;

export function holding(bids: ValuationSpec | Offer): Pick<Seat, "valuation" | "offer"> {
  return isOffer(bids) ? { offer: bids } : { valuation: bids };
}

export function withoutBids(seat: Seat): Seat {
  const cleared = { valuation: undefined, offer: undefined, keep: undefined, profile: undefined, lots: undefined };
  return { ...seat, ...cleared, player: "person", protocol: undefined };
}

/** In a sealed auction her bids are hidden until the start from all who lack her secret, which may be the host. */
export function mayRead({ created, terms }: AuctionState, seat: Seat, { secretHash }: Credentials): boolean {
  if (!created.settings.sealed || terms || !(bidsOf(seat) ?? seat.lodgings)) return true;
  // The host knows what she entered herself.
  if (seat.offer && seat.lodgings?.at(-1)?.by === "host") return true;
  return secretHash !== undefined && secretHash === seat.secretHash;
}

/** Notes on `after` that the seat's bids have changed, if they have and the auction keeps such a record. */
export function withLodging(
  { created }: Pick<AuctionState, "created">,
  before: Seat | undefined,
  after: Seat,
  by: Lodging["by"],
): Seat {
  const bids = bidsOf(after);
  const [lodgings, digest] = [before?.lodgings ?? [], bids ? bidsDigest(bids) : null];
  if (!created.settings.sealed) return after;
  if (digest === (lodgings.at(-1)?.digest ?? null) && (by !== "link" || !bids))
    return { ...after, lodgings: before?.lodgings };
  return { ...after, lodgings: [...lodgings, { at: new Date().toISOString(), digest, by }] };
}

export function acknowledgementOf({ created }: AuctionState, { name, lodgings }: Seat): Acknowledgement | undefined {
  const { at, digest } = lodgings?.at(-1) ?? {};
  if (!at || !digest) return undefined;
  const commitment = commitmentTo(created.secrets.secret);
  return { format: "lotwise-acknowledgement", version: 1, auction: created.name, commitment, name, at, digest };
}
