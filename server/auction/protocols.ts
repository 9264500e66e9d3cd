import { LotwiseError } from "../../shared/basics/errors.js";
import { listOf } from "../../shared/basics/text.js";
import { isNewValuation, newFeaturesOf } from "../../shared/protocol/features.js";
import { briefsOf } from "../../shared/protocol/merged.js";
import { PROTOCOL_VERSION } from "../../shared/protocol/messages.js";
import type { Reply } from "../../shared/protocol/transcript.js";
import type { AuctionState, Role } from "./state.js";

/** Her values, or what a newer client has already said in her seat. */
function ownFeatures(state: AuctionState, seatId: number): string[] {
  const { terms, record, seats, phase } = state;
  const position = state.positionOf(seatId);
  const { dealt, valuation } = seats[position];
  const sketched = ({ seat, answers }: Reply): boolean =>
    seat === position && answers.some((answer) => answer && "sketch" in answer);
  const begun =
    terms &&
    phase === "bidding" &&
    !valuation &&
    (briefsOf(terms)(position).merged || record.rounds.some(({ replies }) => replies.some(sketched)));
  return [
    ...(dealt && isNewValuation(dealt) ? ["dealt values of a newer kind"] : []),
    ...(begun ? ["bidding that a newer client began in this seat"] : []),
  ];
}

/** Why a client of this protocol could not follow the auction in this role, if it could not. */
export function protocolRefusal(protocol: number, state: AuctionState, role: Role): LotwiseError | undefined {
  if (protocol >= PROTOCOL_VERSION) return undefined;
  const features = [
    ...newFeaturesOf({ ...state.created, revision: state.edits.length }, protocol),
    ...(role.kind === "bidder" && protocol < 2 ? ownFeatures(state, role.seatId) : []),
  ];
  if (features.length === 0) return undefined;
  return new LotwiseError(
    "unsupported-protocol",
    `this auction has ${listOf(features)}, which protocol ${protocol} does not know. Use a client of protocol ${PROTOCOL_VERSION}, such as the current Lotwise`,
  );
}
