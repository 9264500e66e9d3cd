import { LotwiseError } from "../../shared/errors.js";
import { isNewValuation, newFeaturesOf } from "../../shared/protocol/features.js";
import { PROTOCOL_VERSION } from "../../shared/protocol/messages.js";
import { listOf } from "../../shared/text.js";
import type { AuctionState, Role } from "./state.js";

/** Why a client of this protocol could not follow the auction in this role, if it could not. */
export function protocolRefusal(protocol: number, state: AuctionState, role: Role): LotwiseError | undefined {
  if (protocol >= PROTOCOL_VERSION) return undefined;
  const seat = role.kind === "bidder" ? state.seat(role.seatId) : undefined;
  const features = [
    ...newFeaturesOf(state.created),
    ...(seat?.dealt && isNewValuation(seat.dealt) ? ["dealt values of a newer kind"] : []),
  ];
  if (features.length === 0) return undefined;
  return new LotwiseError(
    "unsupported-protocol",
    `this auction has ${listOf(features)}, which protocol ${protocol} does not know. Use a client of protocol ${PROTOCOL_VERSION}, such as the current Lotwise`,
  );
}
