import { supplierEntryHashOf } from "../draw/commitments.js";
import { commonChecks } from "../draw/receipt-checks.js";
import { agree, type Check, faultsAmong, type Witnessed } from "../draw/witness.js";
import { type ItemSource, nameOf } from "../protocol/market.js";
import type { Offer } from "../protocol/offer.js";
import type { TenderReceipt } from "../protocol/tender-result.js";
import { dueOf } from "./due.js";
import { faultOfTaken, OfferReader, priceOfTaken, unitsTaken } from "./offer.js";

function offerChecks({ result }: TenderReceipt, offer: Offer, items: readonly ItemSource[]): Check[] {
  const own = new OfferReader(items).read(offer);
  const fault = faultOfTaken(own, result.bids);
  if (fault) return [[false, `your offer does not allow the award: ${fault}`]];
  const units = unitsTaken(own, result.bids);
  const same = units.every(([item, count]) => result.award[nameOf(items[item])] === count);
  return [
    [same && units.length === Object.keys(result.award).length, "the units awarded are not those of your bids"],
    [agree(priceOfTaken(own, result.bids), result.price), "the price is not what your offer asks"],
  ];
}

/** The faults in a supplier's receipt. With her `own` offer, her award is priced from it. */
export function checkTenderReceipt(
  receipt: TenderReceipt,
  witnessed: Witnessed = {},
  own?: { offer: Offer; items: readonly ItemSource[] },
): string[] {
  const { seat, entry, result, payment, currency } = receipt;
  return faultsAmong([
    ...commonChecks(receipt, witnessed, { entryHash: supplierEntryHashOf(seat, entry), missedDraw: true }),
    [
      agree(result.payment, result.price + entry.surplus) && (payment !== "bid" || entry.surplus === 0),
      "your payment is not the one that was fixed",
    ],
    [result.due === dueOf(result.payment, currency), "what you are due is not your payment, rounded"],
    ...(own ? offerChecks(receipt, own.offer, own.items) : []),
  ]);
}
