import { LIMITS } from "../basics/limits.js";
import { quote } from "../basics/text.js";
import { PlacedError, validate } from "../basics/validation.js";
import { takesSealedSeats } from "../mechanisms/registry.js";
import { auctionFileSchema, type Market } from "../protocol/market.js";
import type { Mechanism } from "../protocol/settings.js";
import { sideOf } from "../sides/registry.js";
import { showsComplements } from "../valuations/complements.js";
import { ValuationLoader } from "../valuations/load.js";
import type { Valuation } from "../valuations/valuation.js";
import { respeller } from "./names.js";

function checkUniqueNames(list: "items" | "bidders", entries: readonly { name: string }[]): void {
  const seen = new Set<string>();
  entries.forEach(({ name }, at) => {
    if (seen.has(name)) throw new PlacedError([list, at], `two ${list} are called ${quote(name)}`);
    seen.add(name);
  });
}

/** The schema would refuse these too, but only after it had checked every entry. */
function checkCounts(document: unknown): void {
  for (const list of ["items", "bidders"] as const) {
    const entries = (document as Record<string, unknown> | null | undefined)?.[list];
    if (Array.isArray(entries) && entries.length > LIMITS[list])
      throw new PlacedError([list], `an auction can have at most ${LIMITS[list]} ${list}`, "too-large");
  }
}

/** Each bidder's valuation, or nothing for an open seat, as the server could hold it. A refusal names the bidder. */
export function loadValuations({ items, bidders }: Market, mechanism?: Mechanism): (Valuation | undefined)[] {
  const loader = new ValuationLoader(items, mechanism, !mechanism || takesSealedSeats({ mechanism }));
  return bidders.map(({ name, valuation }, at) => {
    try {
      return valuation && loader.load(valuation, ["bidders", at, "valuation"]);
    } catch (error) {
      if (error instanceof PlacedError) error.message = `bidder ${quote(name)}, ${error.message}`;
      throw error;
    }
  });
}

/** Checks an auction file, but not yet that its valuations fit its items. */
export function parseMarket(document: unknown): Market {
  checkCounts(document);
  const file = validate(auctionFileSchema, document);
  const items = file.items.map((item) => (typeof item === "string" ? { name: item, reserve: 0 } : item));
  const respell = respeller(items);
  const bidders = file.bidders.map((bidder, at) => ({
    ...bidder,
    ...(bidder.valuation && { valuation: respell(bidder.valuation, ["bidders", at, "valuation"]) }),
    ...(bidder.offer && { offer: respell(bidder.offer, ["bidders", at, "offer"]) }),
  }));
  const market = { ...file, items, bidders };
  checkUniqueNames("items", market.items);
  checkUniqueNames("bidders", market.bidders);
  sideOf(market).checkMarket(market);
  return market;
}

/** Checks an auction file in full. With a `mechanism`, also that each valuation can be answered exactly under it. */
export function toMarket(document: unknown, mechanism?: Mechanism): Market {
  const market = parseMarket(document);
  // A sale with rules is sealed, whatever mechanism would otherwise be taken.
  loadValuations(market, sideOf(market).defaults(market).mechanism ?? mechanism);
  return market;
}

/** The bidders who are visibly not subadditive. */
export function complementNames(market: Market): string[] {
  return loadValuations(market).flatMap((valuation, seat) =>
    valuation && showsComplements(valuation) ? [market.bidders[seat].name] : [],
  );
}
