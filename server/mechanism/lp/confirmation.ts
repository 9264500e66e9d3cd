import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import { priceOf } from "../../../shared/bundles/bundles.js";
import type { PricePoint } from "./price-point.js";
import type { Relaxation } from "./relaxation.js";
import type { Planned } from "./restricted-master.js";
import type { Search } from "./search.js";

// The LP puts bundles together from sketches. Before its prices are shown to anyone, those bundles must become bids.

/** Asks for bids on them. Whoever bids less than she sketched forfeits her sketch. Returns whether nobody did. */
export function* confirmed({ book, master, scope }: Relaxation, plan: readonly Planned[]): Search<boolean> {
  const sketched = plan.filter((part) => part.sketched);
  const unknown = sketched.filter((part) => !master.bidOn(part));
  for (const part of unknown) {
    const [own, { items, weight }] = [book.seats[part.seat], part];
    const possible = own.canHave(items) && own.valueOf(items) === undefined;
    if (!possible || own.hasDenied(items, weight + priceOf(items, book.floors))) own.sketch.forfeit();
  }
  const wanted = unknown.filter((part) => master.isSketched(part.seat) && scope.allows(part));
  if (wanted.length > 0) yield { bundles: wanted };
  for (const part of sketched) {
    const bid = scope.allows(part) ? master.bidOn(part) : undefined;
    if (!bid || part.weight - bid.weight > AMOUNTS.stated * bid.value) book.seats[part.seat].sketch.forfeit();
  }
  // Another economy may have cost a seat her sketch meanwhile.
  return plan.every((part) => part.sketched === master.isSketched(part.seat));
}

/** By seat, how far her bids are from what the LP made of her sketch: in what her bundles are worth, or in her best. */
export function misreadings(economy: Relaxation, plan: readonly Planned[], dual: PricePoint): Map<number, number> {
  const { book, master, scope } = economy;
  const [errors, utilities] = [new Float64Array(book.seats.length), new Float64Array(book.seats.length)];
  for (const part of plan) {
    if (!part.sketched) continue;
    errors[part.seat] = Math.max(errors[part.seat], Math.abs((master.bidOn(part)?.weight ?? 0) - part.weight));
    utilities[part.seat] += part.probability * (part.weight - scope.costOf(part, dual.prices));
  }
  return new Map(
    book.present(scope.absent).flatMap(({ seat, tolerance }) => {
      const error = master.isSketched(seat) ? Math.max(errors[seat], dual.utility[seat] - utilities[seat]) : 0;
      return error > (SOLVER.leeway / 2) * tolerance ? [[seat, error] as const] : [];
    }),
  );
}
