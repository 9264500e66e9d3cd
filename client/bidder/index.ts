export { LotwiseError } from "../../shared/basics/errors.js";
export type { ValuationSpec } from "../../shared/protocol/market.js";
export type { Offer } from "../../shared/protocol/offer.js";
export type { Receipt } from "../../shared/protocol/result.js";
export type { CustomValuation } from "../../shared/valuations/custom.js";
export { type BidOptions, type BidOutcome, bid, type SeatStatus } from "./bid.js";
export { submitOffer } from "./submit-offer.js";
