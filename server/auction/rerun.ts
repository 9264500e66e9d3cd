import { LotwiseError, within } from "../../shared/basics/errors.js";
import { quote } from "../../shared/basics/text.js";
import { admissionTo } from "../../shared/model/admission.js";
import type { Settings } from "../../shared/protocol/settings.js";
import type { Seat } from "./journal.js";
import { checkRandomAllowed, withoutBids } from "./lobby.js";
import { told } from "./notices.js";
import type { AuctionState } from "./state.js";

/** The seats of a rerun. A lodged valuation goes along only if its owner has agreed. */
export function seatsAgain({ seats, created, dealing }: AuctionState, settings: Settings): Seat[] {
  if (dealing.type || seats.some(({ random }) => random)) checkRandomAllowed(settings);
  const admit = admissionTo({ items: created.items, settings });
  return seats.map((old) => {
    const seat = { ...old, notices: undefined };
    const { name, player, valuation, dealt, keep } = seat;
    const place = `bidder ${quote(name)}`;
    if (dealt) within(place, () => admit(dealt));
    if (valuation && player === "bot") return { ...seat, profile: within(place, () => admit(valuation)) };
    if (!valuation || !keep) return withoutBids(seat);
    try {
      return { ...seat, profile: admit(valuation) };
    } catch (error) {
      if (!(error instanceof LotwiseError)) throw error;
      return told(withoutBids(seat), 0, [{ kind: "not-kept" }]);
    }
  });
}
