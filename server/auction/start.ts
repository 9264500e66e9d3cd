import { hiddenTermsHash } from "../../shared/draw/digests.js";
import type { SeatTerms, Terms } from "../../shared/protocol/transcript.js";
import { termsOf } from "../mechanism/conduct.js";
import type { AuctionState } from "./state.js";

/** A tender's commitment to what its suppliers are not told. Nothing that it covers can change after the first offer. */
export function hiddenTermsOf({ created, seats }: AuctionState): string | undefined {
  return created.side === "buy" ? hiddenTermsHash({ ...created, seats }, created.secrets.saltKey) : undefined;
}

/** The terms as they stand. `absent` are the positions of the seats that are passed over. */
export function termsAtStart(state: AuctionState, absent: readonly number[]): Terms {
  const { created } = state;
  const seats = state.seats.map(
    ({ name, player, profile, valuation, offer, handicap, lodgings, protocol }, position): SeatTerms => ({
      name,
      ...(absent.includes(position) ? { interest: [] } : profile),
      ...(player === "bot" && { bot: true as const }),
      ...(valuation && { valuation }),
      ...(offer && { offer }),
      ...(handicap && { handicap }),
      ...(lodgings && { lodgings }),
      ...(protocol && created.settings.payment === "core" && { protocol }),
    }),
  );
  return termsOf({ ...created, seats, hidden: hiddenTermsOf(state) });
}
