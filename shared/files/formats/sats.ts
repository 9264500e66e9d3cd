import * as z from "zod";
import { invalidInput, messageOf } from "../../basics/errors.js";
import { listOf, quote } from "../../basics/text.js";
import { nameSchema, type Path, PlacedError, validate } from "../../basics/validation.js";
import { ascending } from "../../bundles/bundles.js";
import { readAmount } from "../../money/amounts.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { Format, Source } from "../source.js";
import { quantitySchema, withQuantity } from "../supply.js";

const idSchema = z.int().min(0);
const valueSchema = z.union([z.string(), z.number()]).transform((value, context) => {
  try {
    return readAmount(String(value), { markOf: (_, text) => (text.includes(".") ? "point" : undefined) });
  } catch (error) {
    context.addIssue(messageOf(error));
    return z.NEVER;
  }
});
const labelSchema = z.union([nameSchema, idSchema]).transform(String);
const licenseBidSchema = z.strictObject({ licenses: z.array(idSchema), value: valueSchema });
const quantityBidSchema = z.strictObject({
  quantities: z.array(
    z
      .strictObject({
        "generic definition": z.strictObject({ band: labelSchema, region: labelSchema.optional() }),
        quantity: quantitySchema,
      })
      .transform(({ "generic definition": { band, region }, quantity }) => ({
        name: region === undefined ? band : `${band}/${region}`,
        band,
        quantity,
      })),
  ),
  value: valueSchema,
});

interface Bidder<Bid> {
  name: string;
  bids: Bid[];
  /** Where her bids stand in the file. */
  path: Path;
}

const has = (entry: unknown, field: string): boolean => field in Object(entry);

function readBidders<Bid>(list: readonly unknown[], bidSchema: z.ZodType<Bid>): Bidder<Bid>[] {
  const bidsSchema = z.array(bidSchema);
  if (!has(list[0], "bids")) return [{ name: "bidder0", bids: validate(bidsSchema, list), path: [] }];
  const seen = new Set<number>();
  return validate(z.array(z.strictObject({ bidder: idSchema, bids: bidsSchema })), list).map(({ bidder, bids }, at) => {
    if (seen.has(bidder)) throw new PlacedError([at, "bidder"], `bidder ${bidder} is given twice`);
    seen.add(bidder);
    return { name: `bidder${bidder}`, bids, path: [at, "bids"] };
  });
}

/** Leaves out the bids on nothing, which SATS writes with a value of 0. */
function exclusiveBids(
  bidders: readonly Omit<Bidder<{ items: string[] | Record<string, number>; value: number }>, "path">[],
  { warn }: Source,
): AuctionFile["bidders"] {
  const isEmpty = ({ items }: { items: object }): boolean => Object.keys(items).length === 0;
  const ignored = bidders.flatMap(({ bids }) => bids).filter((bid) => isEmpty(bid) && bid.value > 0);
  if (ignored.length > 0) warn(`a bid on no licenses was ignored (${ignored.length} in all)`);
  return bidders.map(({ name, bids }) => ({
    name,
    valuation: { type: "xor", bids: bids.filter((bid) => !isEmpty(bid)) },
  }));
}

function readLicenses(list: readonly unknown[], source: Source): AuctionFile {
  const bidders = readBidders(list, licenseBidSchema);
  const namesOf = (licenses: number[]): string[] => ascending(new Set(licenses)).map((id) => `good${id}`);
  const named = bidders.map(({ name, bids }) => ({
    name,
    bids: bids.map(({ licenses, value }) => ({ items: namesOf(licenses), value })),
  }));
  return {
    items: namesOf(bidders.flatMap(({ bids }) => bids.flatMap(({ licenses }) => licenses))),
    bidders: exclusiveBids(named, source),
  };
}

/** A band's supply holds in each region that has none of its own. */
function supplyOfBands(wanted: readonly { name: string; band: string }[], { supply }: Source): Map<string, number> {
  const bands = new Map(wanted.map(({ name, band }) => [name, band]));
  const quantities = new Map<string, number>();
  const missing = new Set<string>();
  for (const [name, band] of [...bands].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))) {
    const ofBand = supply.given(band);
    const quantity = supply.of(name) ?? ofBand;
    if (quantity === undefined) missing.add(band);
    else quantities.set(name, quantity);
  }
  if (missing.size === 0) return quantities;
  const names = [...missing];
  throw invalidInput(
    `this SATS export does not say how many units there are of ${listOf(names.map(quote))}. Give that with --supply ${quote(`${names[0]}=COUNT`)}, once for each`,
  );
}

function readQuantities(list: readonly unknown[], source: Source): AuctionFile {
  const bidders = readBidders(list, quantityBidSchema);
  const wanted = bidders.flatMap(({ bids }) => bids.flatMap(({ quantities }) => quantities));
  const supplies = supplyOfBands(wanted, source);
  const countsOf = (parts: typeof wanted, path: Path): Record<string, number> => {
    const counts = new Map<string, number>();
    parts.forEach(({ name, quantity }, at) => {
      if (counts.has(name)) throw new PlacedError([...path, at], `${quote(name)} is listed twice`);
      const most = supplies.get(name) ?? 1;
      if (quantity > most)
        throw new PlacedError(
          [...path, at, "quantity"],
          `this is for ${quantity} units, and ${quote(name)} has only ${most}`,
        );
      counts.set(name, quantity);
    });
    return Object.fromEntries(counts);
  };
  const named = bidders.map(({ name, bids, path }) => ({
    name,
    bids: bids.map(({ quantities, value }, at) => ({
      items: countsOf(quantities, [...path, at, "quantities"]),
      value,
    })),
  }));
  return {
    items: [...supplies].map(([name, quantity]) => withQuantity({ name }, quantity)),
    bidders: exclusiveBids(named, source),
  };
}

function bidsOnQuantities(list: readonly unknown[]): boolean {
  const bids = list.flatMap((entry) => (has(entry, "bids") ? (entry as { bids: unknown }).bids : entry));
  return has(bids[0], "quantities");
}

/** The JSON export of the Spectrum Auction Test Suite: a list of bidders, or of one bidder's bids. */
export const sats: Format<"sats"> = {
  name: "sats",
  title: "SATS export",
  read(source) {
    const { json, check } = source;
    const list = json?.document;
    if (!json || !Array.isArray(list) || !["bids", "licenses", "quantities"].some((field) => has(list[0], field)))
      return undefined;
    return check(json.read(() => (bidsOnQuantities(list) ? readQuantities : readLicenses)(list, source)));
  },
};
