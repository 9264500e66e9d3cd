import { LotwiseError, within } from "../../shared/basics/errors.js";
import { quote } from "../../shared/basics/text.js";
import { admissionTo } from "../../shared/model/admission.js";
import type { Settings } from "../../shared/protocol/settings.js";
import type { Seat } from "./journal.js";
import { checkRandomAllowed } from "./lobby.js";
import { bidsOf, withLodging, withoutBids } from "./lodging.js";
import { told } from "./notices.js";
import type { AuctionState } from "./state.js";

/** The seats of a rerun. A lodged valuation goes along only if its owner has agreed, and an offer only as a draft. */
export function seatsAgain({ seats, created: before, dealing, terms }: AuctionState, settings: Settings): Seat[] {
  const created = { ...before, settings };
  if (dealing.type || seats.some(({ random }) => random)) checkRandomAllowed(created);
  const admit = admissionTo(created);
  // Bids that were never opened must not become readable by a change of settings.
  const wouldShow = before.settings.sealed && !terms && !settings.sealed;
  return seats.map((old) => {
    const seat = { ...old, notices: undefined, lodgings: undefined, stated: undefined };
    const { name, player, dealt, keep, offer } = seat;
    const [bids, place] = [bidsOf(seat), `bidder ${quote(name)}`];
    if (dealt) within(place, () => admit(dealt, { live: true }));
    if (bids && player === "bot") return { ...seat, profile: within(place, () => admit(bids)) };
    if (!bids || !keep) return { ...withoutBids(seat), earlierOffer: terms && offer };
    try {
      if (!wouldShow) return withLodging({ created }, undefined, { ...seat, profile: admit(bids) }, "bidder");
    } catch (error) {
      if (!(error instanceof LotwiseError)) throw error;
    }
    return told(withoutBids(seat), 0, [{ kind: "not-kept" }]);
  });
}
