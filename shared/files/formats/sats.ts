import * as z from "zod";
import { ascending } from "../../bundles.js";
import { messageOf } from "../../errors.js";
import type { AuctionFile } from "../../protocol/market.js";
import { PlacedError, validate } from "../../validation.js";
import type { Warn } from "../decode.js";
import { readAmount } from "../numbers.js";
import type { Format } from "../source.js";

const idSchema = z.int().min(0);
const valueSchema = z.union([z.string(), z.number()]).transform((value, context) => {
  try {
    return readAmount(String(value), { usual: "point" });
  } catch (error) {
    context.addIssue(messageOf(error));
    return z.NEVER;
  }
});
const bidsSchema = z.array(z.strictObject({ licenses: z.array(idSchema), value: valueSchema }));
const biddersSchema = z.array(z.strictObject({ bidder: idSchema, bids: bidsSchema }));

const has = (entry: unknown, field: string): boolean => field in Object(entry);

function refuseQuantities(list: readonly unknown[]): void {
  const bids = list.flatMap((entry) => (has(entry, "bids") ? (entry as { bids: unknown }).bids : entry));
  if (!bids.some((bid) => has(bid, "quantities"))) return;
  throw new PlacedError(
    [],
    'this SATS export bids on quantities, which Lotwise cannot read. Export XOR bids, which list their "licenses"',
  );
}

function readSats(list: readonly unknown[], warn: Warn): AuctionFile {
  refuseQuantities(list);
  const bidders = has(list[0], "bids")
    ? validate(biddersSchema, list)
    : [{ bidder: 0, bids: validate(bidsSchema, list) }];
  const seen = new Set<number>();
  bidders.forEach(({ bidder }, at) => {
    if (seen.has(bidder)) throw new PlacedError([at, "bidder"], `bidder ${bidder} is given twice`);
    seen.add(bidder);
  });
  const all = bidders.flatMap(({ bids }) => bids);
  const ignored = all.filter(({ licenses, value }) => licenses.length === 0 && value > 0);
  if (ignored.length > 0) warn(`a bid on no licenses was ignored (${ignored.length} in all)`);
  const namesOf = (licenses: number[]): string[] => ascending(new Set(licenses)).map((id) => `good${id}`);
  return {
    items: namesOf(all.flatMap(({ licenses }) => licenses)),
    bidders: bidders.map(({ bidder, bids }) => ({
      name: `bidder${bidder}`,
      valuation: {
        type: "xor",
        bids: bids.flatMap(({ licenses, value }) => (licenses.length > 0 ? { items: namesOf(licenses), value } : [])),
      },
    })),
  };
}

/** The JSON export of the Spectrum Auction Test Suite: a list of bidders, or of one bidder's bids. */
export const sats: Format<"sats"> = {
  name: "sats",
  title: "SATS export",
  read({ json, check, warn }) {
    const list = json?.document;
    if (!json || !Array.isArray(list) || !["bids", "licenses", "quantities"].some((field) => has(list[0], field)))
      return undefined;
    return check(json.read(() => readSats(list, warn)));
  },
};
