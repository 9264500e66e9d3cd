import { countsOf, groupBy, priceOf } from "../../../shared/bundles/bundles.js";
import type { Column } from "../bids/column.js";
import type { SeatBook } from "../bids/seat-book.js";

type View = readonly number[];

/** The range of each price over some views. */
interface Box {
  low: number[];
  high: number[];
}

/**
 * Merges views at which she has the same favourite into few. Take the highest price of each of its items and the lowest
 * of every other: if it is still her best there, it is her best at each of the views. They are merged only while no
 * known bid beats it there, so any other answer is a new bid. Stops at `most`; the views left over wait for a later round.
 */
export function envelopes(seat: SeatBook, favourite: Column | undefined, views: readonly View[], most: number): View[] {
  if (views.length === 1) return [...views];
  const held = new Int32Array(seat.units.length);
  for (const place of favourite?.places ?? []) held[place]++;
  // Where she holds some units and could have more, neither a higher nor a lower price is safe. One such place takes
  // two queries; with more, only views that agree on them are merged.
  const partial = [...held.keys()].filter((place) => held[place] > 0 && held[place] < seat.units[place]);
  const ranged = partial.find((place) => place === seat.ranged);

  /** A rival as its difference from the favourite, so that the worst prices for the favourite can be read off a box. */
  const rivalOf = (column: Column | undefined): { lead: number; changes: [place: number, units: number][] } => {
    const change = new Map(countsOf(favourite?.places ?? []).map(([place, count]) => [place, -count]));
    for (const place of column?.places ?? []) change.set(place, (change.get(place) ?? 0) + 1);
    return {
      lead: (column?.weight ?? 0) - (favourite?.weight ?? 0) - seat.tolerance,
      changes: [...change].filter(([, units]) => units !== 0),
    };
  };
  const cornersOf = ({ low, high }: Box): View[] => {
    const corner = low.map((price, place) => (held[place] > 0 ? high[place] : price));
    return ranged === undefined || low[ranged] === high[ranged] ? [corner] : [corner, corner.with(ranged, low[ranged])];
  };
  const widen = ({ low, high }: Box, view: View): void => {
    for (let place = 0; place < view.length; place++) {
      if (view[place] < low[place]) low[place] = view[place];
      else if (view[place] > high[place]) high[place] = view[place];
    }
  };
  const boxOf = (view: View): Box => ({ low: [...view], high: [...view] });

  const fixed = ranged === undefined ? partial : [];
  const groups =
    fixed.length === 0 ? [views] : groupBy(views, (view) => fixed.map((place) => view[place]).join()).values();
  return [...groups].flatMap((group) => {
    const whole = boxOf(group[0]);
    for (const view of group) widen(whole, view);
    const corners = cornersOf(whole);
    const utilityOf = (column: Column | undefined, view: View): number =>
      column ? column.weight - priceOf(column.places, view) : 0;
    const toBeat = corners.map((corner) => utilityOf(favourite, corner) + seat.tolerance);
    const rivals = [undefined, ...seat.columns]
      .filter((column) => corners.some((corner, at) => utilityOf(column, corner) > toBeat[at]))
      .map(rivalOf);
    if (rivals.length === 0) return corners;

    const holds = ({ low, high }: Box, view: View): boolean =>
      rivals.every(({ lead, changes }) => {
        let cost = 0;
        for (const [place, units] of changes)
          cost += units * (units > 0 ? Math.min(low[place], view[place]) : Math.max(high[place], view[place]));
        return cost >= lead;
      });
    const boxes: Box[] = [];
    for (const view of group) {
      const box = boxes.find((each) => holds(each, view));
      if (box) widen(box, view);
      else if (boxes.length < most) boxes.push(boxOf(view));
    }
    return boxes.flatMap(cornersOf);
  });
}
