import { type Random, randomInteger, sample, seededRandom } from "../../../shared/basics/random.js";
import { ascending, type Bundle, countsOf, groupBy, range, repeated } from "../../../shared/bundles/bundles.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import { spread } from "../bids/spread.js";
import type { DrawInput } from "../draw/outcome.js";
import { bundlesOf, type Fall, prepareRounding } from "./roundings.js";

/** The market in which each unit is an item of its own, which is what a rounding sees. */
interface UnitMarket {
  /** By unit. */
  lotOf: number[];
  /** By lot. */
  unitsOf: number[][];
  /** By seat, the most units of each lot that any of her bundles has. */
  wishes: Map<number, number>[];
}

/** Two claims can fall on one unit while another of its lot has none. Such units go to those who came away short. */
function withUnclaimed(falls: readonly Fall[], { lotOf, unitsOf, wishes }: UnitMarket, random: Random): Fall[] {
  const further = [...groupBy(falls, ({ item }) => lotOf[item])].flatMap(([lot, own]) => {
    const claimed = new Set(own.map(({ item }) => item));
    const unclaimed = unitsOf[lot].filter((unit) => !claimed.has(unit));
    if (unclaimed.length === 0) return [];
    const won = new Map(countsOf(ascending(own.flatMap(({ winner }) => winner ?? []))));
    const claims = countsOf(ascending(own.flatMap(({ claimants }) => claimants)));
    const short = repeated(
      claims.map(([seat]) => seat),
      (seat, at) => Math.min(claims[at][1], wishes[seat].get(lot) ?? 0) - (won.get(seat) ?? 0),
    );
    return sample(random, short, unclaimed.length).map((winner, at) => ({
      item: unclaimed[at],
      claimants: [],
      winner,
    }));
  });
  return [...falls, ...further];
}

/** Each draw with its leftovers handed out. An item with a reserve may be worth more unsold, so both ways compete. */
export function candidatesOf({ book, entries, drawSeed }: DrawInput): Bundle[][] {
  const { settings, items } = book.terms;
  const lotOf = repeated(range(items.length), (lot) => quantityOf(items[lot]));
  const unitsOf = [...groupBy(lotOf.keys(), (unit) => lotOf[unit]).values()];
  const wishes = entries.map(
    ({ bundles }) => new Map(bundles.flatMap((bundle) => countsOf(bundle.items)).sort((a, b) => a[1] - b[1])),
  );
  const parts = entries.flatMap(({ bundles }, seat) => bundles.map((bundle) => ({ ...bundle, seat })));
  const bySeat = groupBy(
    lotOf.length > items.length ? spread(parts, (lot) => unitsOf[lot]) : parts,
    ({ seat }) => seat,
  );
  const draw = prepareRounding(
    settings.rounding,
    entries.map((_, seat) => bySeat.get(seat) ?? []),
  );
  const lotsOf = (falls: readonly Fall[]): Bundle[] =>
    bundlesOf(falls, entries.length).map((units) => units.map((unit) => lotOf[unit]));

  return range(settings.draws).flatMap((number) => {
    const random = seededRandom(drawSeed, `rounding ${number + 1}`);
    const falls = draw(random);
    if (!settings.leftovers) return [lotsOf(falls)];
    const toClaimants = falls.map(
      (fall): Fall => ({
        ...fall,
        winner: fall.winner ?? fall.claimants[randomInteger(random, fall.claimants.length)],
      }),
    );
    const handed = withUnclaimed(toClaimants, { lotOf, unitsOf, wishes }, random);
    const reservedKept = handed.flatMap((fall, at) => (items[lotOf[fall.item]].reserve > 0 ? (falls[at] ?? []) : fall));
    return [handed, reservedKept].map(lotsOf);
  });
}
