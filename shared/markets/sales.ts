import { LIMITS } from "../basics/limits.js";
import { type Random, randomInteger, sample } from "../basics/random.js";
import { range, sum } from "../bundles/bundles.js";
import type { Item, Market, ValuationSpec } from "../protocol/market.js";
import { between, cents, type Lot, randomLots, taste } from "./lots.js";

// Sales in the shapes that people hold them in. Amounts are round where people's are, so ties are common.

/** Makes a whole market, with so many bidders and lots. `common` is as in `taste`. */
export type Maker = (random: Random, size: { bidders: number; items: number; common: number }) => Market;

export const roundedTo = (step: number, amount: number): number => step * Math.max(1, Math.round(amount / step));

export function namedLots(random: Random, noun: string, count: number): Lot[] {
  return randomLots(
    random,
    range(count).map((at) => `${noun}${at + 1}`),
  );
}

function sale(items: (Pick<Item, "name"> & Partial<Item>)[], bidders: number, valuation: () => ValuationSpec): Market {
  return {
    items: items.map(({ name, reserve = 0, quantity = 1 }) => ({ name, reserve, ...(quantity > 1 && { quantity }) })),
    bidders: range(bidders).map((seat) => ({ name: `bidder${seat + 1}`, valuation: valuation() })),
  };
}

/** A charity's evening: lots with reserves, and guests who want a few within a budget. */
const gala: Maker = (random, { bidders, items, common }) => {
  const lots = namedLots(random, "lot", items);
  return sale(
    lots.map(({ name, worth }) => ({ name, reserve: roundedTo(5, worth) })),
    bidders,
    () => {
      const values = sample(random, lots, 2 + randomInteger(random, 7)).map((lot): [string, number] => [
        lot.name,
        roundedTo(5, 2 * taste(random, lot, common)),
      ]);
      return {
        type: "budget-additive",
        values: Object.fromEntries(values),
        budget: roundedTo(50, between(random, 0.4, 0.9) * sum(values.map(([, value]) => value))),
      };
    },
  );
};

/** Students want up to four courses, and only one in any hour. */
const timetable: Maker = (random, { bidders, items, common }) => {
  const courses = namedLots(random, "course", items).map((lot) => ({
    ...lot,
    quantity: roundedTo(1, (between(random, 2.5, 4.5) * bidders) / items),
    hour: `hour${1 + randomInteger(random, Math.ceil(0.6 * items))}`,
  }));
  return sale(courses, bidders, () => ({
    type: "or",
    mostUnits: 4,
    bids: sample(random, courses, 12).map((course) => ({
      items: [course.name],
      value: roundedTo(1, taste(random, course, common)),
      group: course.hour,
    })),
  }));
};

/** Each wants some hours in a row, in any of three rooms, at one of two times. */
const rooms: Maker = (random, { bidders, items }) => {
  const hours = Math.ceil(items / 3);
  const slots = range(items).map((at) => ({ name: `room${1 + Math.floor(at / hours)}-${1 + (at % hours)}` }));
  return sale(slots, bidders, () => {
    const length = Math.min(hours, 1 + randomInteger(random, 4));
    const first = randomInteger(random, hours - length + 1);
    const starts = [first, first + 1].filter((start) => start + length <= hours);
    const values = starts.map(() => roundedTo(10, length * between(random, 30, 50)));
    const bids = range(3).flatMap((room) =>
      starts.map((start, at) => ({
        items: slots
          .slice(room * hours + start)
          .slice(0, length)
          .map(({ name }) => name),
        value: values[at],
      })),
    );
    return { type: "xor", bids: bids.filter((bid) => bid.items.length === length) };
  });
};

/** Airlines need a pair of slots at two of four airports for each of eight flights, which can move by an hour. */
const slots: Maker = (random, { bidders, items }) => {
  const hours = Math.ceil(items / 4);
  const lots = range(items).map((at) => ({
    name: `${"NSEW"[Math.floor(at / hours)]}${at % hours}`,
    quantity: 2 + randomInteger(random, 2),
  }));
  const flight = (number: number): { items: string[]; value: number; group: string }[] => {
    const [from, to] = sample(random, range(Math.ceil(items / hours)), 2);
    const [hour, worth] = [Math.floor(((random() + random()) / 2) * Math.max(1, hours - 2)), between(random, 100, 300)];
    return [-1, 0, 1].flatMap((shift) => {
      const ends = [
        [from, hour + shift],
        [to ?? from, hour + shift + 2],
      ].flatMap(([airport, at]) => (at >= 0 && at < hours && lots[airport * hours + at]?.name) || []);
      return ends.length > 0
        ? { items: ends, value: cents(shift === 0 ? worth : 0.8 * worth), group: `flight${number}` }
        : [];
    });
  };
  return sale(lots, bidders, () => ({ type: "or", bids: range(8).flatMap(flight) }));
};

/** Teams with equal budgets, who all value every player. A few players are stars. */
const draft: Maker = (random, { bidders, items, common }) => {
  const players = namedLots(random, "player", items).map(({ name, worth }) => ({
    name,
    worth: 2 + worth ** 3 / 20_000,
  }));
  const budget = roundedTo(10, sum(players.map(({ worth }) => worth)) / Math.max(1, bidders));
  return sale(players, bidders, () => ({
    type: "budget-additive",
    budget,
    values: Object.fromEntries(
      players.map((player) => [player.name, roundedTo(1, taste(random, player, (1 + common) / 2))]),
    ),
  }));
};

/** One lot of `items` permits, wanted in three falling steps by each bidder. */
const bulk: Maker = (random, { bidders, items }) => {
  const quantity = Math.min(items, LIMITS.units);
  return sale([{ name: "Permit", quantity, reserve: 10 }], bidders, () => {
    const top = cents(between(random, 20, 50));
    const steps = [0, 3, 6].flatMap((less) =>
      Array<number>(roundedTo(1, (between(random, 0.3, 1) * quantity) / bidders)).fill(cents(top - less)),
    );
    return { type: "additive", values: { Permit: steps.slice(0, quantity) } };
  });
};

/** Dealers bid on every car and on many pairs, and have room for only so many. */
const dealers: Maker = (random, { bidders, items, common }) => {
  const cars = namedLots(random, "car", items);
  return sale(cars, bidders, () => {
    const own = cars.map((car) => ({
      items: [car.name],
      value: roundedTo(50, 200 * taste(random, car, (2 + common) / 3)),
    }));
    const pairs = range(Math.floor(1.5 * items)).map(() => sample(random, own, 2));
    const bids = pairs.map((pair) => ({
      items: pair.flatMap((bid) => bid.items),
      value: roundedTo(50, between(random, 1, 1.1) * sum(pair.map(({ value }) => value))),
    }));
    return {
      type: "or",
      mostUnits: roundedTo(1, (between(random, 1, 1.6) * items) / bidders),
      bids: [...own, ...bids],
    };
  });
};

export const SALES = { gala, timetable, rooms, slots, draft, bulk, dealers };
