import { randomHex } from "../../shared/draw/hash.js";
import { parseLink } from "../../shared/protocol/links.js";
import type { Acknowledgement } from "../../shared/protocol/lodging.js";
import type { Offer } from "../../shared/protocol/offer.js";
import type { SupplierResult, TenderReceipt } from "../../shared/protocol/tender-result.js";
import { type BidOptions, connectorFor, FIRST_ATTEMPTS, type SeatStatus, untilAborted } from "./bid.js";
import { Supplier } from "./supplier.js";

export type OfferOptions = Pick<
  BidOptions,
  "transport" | "secret" | "signal" | "onStatus" | "onConnection" | "onLodged"
>;

export type OfferOutcome =
  /** With `next`, the buyer has called another round: the same link opens it, with that id in place of this one's. */
  | { cancelled: true; next: string | null }
  /** `faults` is empty if the receipt checks out. */
  | { cancelled: false; result: SupplierResult; receipt: TenderReceipt; faults: string[] };

/**
 * Hands in an offer for the tender at `seatUrl`, and waits for the award. It stands once `onLodged` has been called,
 * whether or not this goes on running. A function in place of the offer is called once, when the lots are known.
 */
export async function submitOffer(
  seatUrl: string,
  offer: Offer | ((status: SeatStatus) => Offer),
  options: OfferOptions = {},
): Promise<OfferOutcome> {
  const address = parseLink("bid", seatUrl);
  const connector = await connectorFor(options.transport);
  return untilAborted(options.signal, (resolve, reject) => {
    let handedIn = false;
    let acknowledged: Acknowledgement | undefined;
    const supplier: Supplier = new Supplier(address, {
      connector,
      firstAttempts: FIRST_ATTEMPTS,
      secret: options.secret ?? address.secret ?? randomHex(16),
      onConnection: options.onConnection,
      onRefusal: reject,
      onFailure: reject,
      onState(auction, { name, phase, frozen, receipt, next, lodged, acknowledgement }) {
        try {
          const status = { auction, name, phase, frozen };
          if (!handedIn && (phase === "lobby" || !(lodged || receipt || phase === "cancelled")))
            supplier.offer(typeof offer === "function" ? offer(status) : offer);
          else if (acknowledgement && !supplier.saving && acknowledgement.at !== acknowledged?.at) {
            acknowledged = acknowledgement;
            options.onLodged?.(acknowledgement);
          }
          handedIn = true;
          options.onStatus?.(status);
          if (phase === "cancelled") resolve({ cancelled: true, next });
          else if (receipt)
            resolve({ cancelled: false, result: receipt.result, receipt, faults: supplier.audit(receipt) });
        } catch (error) {
          reject(error);
        }
      },
    });
    return supplier;
  });
}
