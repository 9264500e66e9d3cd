import { randomInteger, sample } from "../basics/random.js";
import { range, sum } from "../bundles/bundles.js";
import type { AwardRule } from "../protocol/award-rules.js";
import type { Item, Market } from "../protocol/market.js";
import type { Offer } from "../protocol/offer.js";
import { between } from "./lots.js";
import { type Maker, namedLots, roundedTo } from "./sales.js";

function tender(items: Omit<Item, "reserve">[], noun: string, offers: Offer[], rules: AwardRule[]): Market {
  return {
    side: "buy",
    items: items.map(({ name, quantity = 1, ceiling }) => ({
      name,
      reserve: 0,
      ...(quantity > 1 && { quantity }),
      ...(ceiling && { ceiling }),
    })),
    ...(rules.length > 0 && { rules }),
    bidders: offers.map((offer, seat) => ({ name: `${noun}${seat + 1}`, offer })),
  };
}

/** Carriers price loads on many lanes, and round trips for less, within their fleets. The buyer wants few of them. */
const freight: Maker = (random, { bidders, items }) => {
  const lanes = namedLots(random, "lane", items).map(({ name, worth }) => ({
    name,
    rate: 10 * worth,
    quantity: roundedTo(10, between(random, 10, 250)),
    ceiling: Math.round(14 * worth),
  }));
  const offers = range(bidders).map((): Offer => {
    const level = between(random, 0.93, 1.07);
    const own = sample(random, lanes, Math.min(250, roundedTo(1, between(random, 0.35, 0.65) * items))).map(
      ({ name, rate, quantity }) => ({
        items: [name],
        price: Math.round(rate * level * between(random, 0.9, 1.15)),
        most: quantity,
      }),
    );
    const trips = range(Math.floor(own.length / 3)).map(() => {
      const legs = sample(random, own, 2);
      return {
        items: legs.flatMap((leg) => leg.items),
        price: Math.round(between(random, 0.85, 0.97) * sum(legs.map(({ price }) => price))),
        most: Math.min(...legs.map(({ most }) => most)),
      };
    });
    return {
      bids: [...own, ...trips],
      mostUnits: Math.round(between(random, 0.3, 0.7) * sum(own.map(({ most }) => most))),
    };
  });
  return tender(
    lanes,
    "carrier",
    offers,
    bidders > 20 ? [{ count: "winners", most: Math.max(Math.round(0.3 * bidders), Math.ceil(items / 100)) }] : [],
  );
};

/** Caterers offer packages of neighbouring districts and win at most one. The buyer wants many of them. */
const meals: Maker = (random, { bidders, items }) => {
  const districts = namedLots(random, "district", items).map(({ name, worth }) => ({
    name,
    cost: 10_000 * worth,
    ceiling: roundedTo(100, 14_000 * worth),
  }));
  const offers = range(bidders).map((): Offer => {
    const costs = districts.map(({ cost }) => cost * between(random, 0.9, 1.15));
    const bids = range(6 * items).map(() => {
      const first = randomInteger(random, items);
      const some = sample(random, range(items).slice(first, first + 10), 1 + randomInteger(random, 4));
      const price = Math.round(sum(some.map((at) => costs[at])) * (1 - 0.02 * some.length));
      return { items: some.map((at) => districts[at].name), price, group: "one" };
    });
    return { bids };
  });
  return tender(districts, "caterer", offers, [
    { count: "winners", least: Math.floor(Math.min(0.6 * bidders, 0.3 * items)) },
  ]);
};

/** Makers price parts by the hundred thousand, in bands, with a charge and a discount. Each part needs two sources. */
const supplies: Maker = (random, { bidders, items }) => {
  const parts = namedLots(random, "part", items).map(({ name, worth }) => ({
    name,
    rate: worth / 30,
    quantity: roundedTo(1000, between(random, 2e5, 1e6)),
  }));
  const offers = range(bidders).map((seat): Offer => {
    const bids = parts
      .filter((_, at) => (at + seat) % 3 > 0 || bidders < 4)
      .flatMap(({ name, rate, quantity }) => {
        const own = rate * between(random, 0.92, 1.1);
        const ends = [0.05, 0.3, 0.7, 1].map((part) => Math.round(part * quantity));
        return range(3).map((band) => ({
          items: [name],
          price: Number((own * 0.97 ** band).toFixed(4)),
          least: ends[band] + 1,
          most: ends[band + 1],
          group: name,
        }));
      });
    const from = Math.round((1.2 * sum(parts.map(({ quantity }) => quantity))) / bidders);
    return {
      bids,
      fixed: roundedTo(1000, between(random, 10_000, 30_000)),
      discounts: [{ from, percent: 1 + randomInteger(random, 3) }],
    };
  });
  return tender(parts, "maker", offers, bidders > 1 ? [{ count: "winners", per: "lot", least: 2 }] : []);
};

export const TENDERS = { freight, meals, supplies };
