import type { Address } from "../../../shared/protocol/links.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import type { DraftControl } from "./use-draft.js";
import type { SeatControl } from "./use-seat.js";

export interface SeatProps {
  address: Address;
  auction: Announcement;
  view: BidderView;
  seat: SeatControl;
  form: DraftControl;
}
