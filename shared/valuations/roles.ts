import { type Bundle, countsOf } from "../bundles/bundles.js";
import type { Part } from "../protocol/queries.js";
import type { Roles, Supply } from "./valuation.js";

/** The value of the unit that comes after `held` others of its lot. */
interface Unit {
  item: number;
  held: number;
  worth: number;
}

function unitsIn(bundle: Bundle, values: ReadonlyMap<number, readonly number[]>): Unit[] {
  return countsOf(bundle).flatMap(([item, count]) =>
    (values.get(item) ?? []).slice(0, count).map((worth, held) => ({ item, held, worth })),
  );
}

/** A role is a rank. Weights never rise, so the best units in order are the best way to fill them. */
export function rankRoles(
  values: ReadonlyMap<number, readonly number[]>,
  units: readonly Unit[],
  weightsOf: () => readonly number[],
  supplyOf: Supply,
): Roles {
  const unitOf = ({ item, held }: Unit): number | undefined => (supplyOf(item) > 1 ? held : undefined);
  return {
    partsOf: (bundle) =>
      unitsIn(bundle, values)
        .sort((a, b) => b.worth - a.worth)
        .map((unit, rank): Part => [rank, unit.item, unit.worth * (weightsOf()[rank] ?? 0), unitOf(unit)]),
    rivalsOf(bundle, offer) {
      const weights = weightsOf();
      const worths = unitsIn(bundle, values)
        .map(({ worth }) => worth)
        .sort((a, b) => b - a);
      // `units` come best first. Each is offered at the rank that it has or would take, and those beside it.
      let place = 0;
      for (const unit of units) {
        while (worths[place] > unit.worth) place++;
        const own = worths[place] === unit.worth;
        for (let rank = Math.max(0, place - 1); rank <= place + Number(own); rank++)
          if (weights[rank] > 0)
            offer(own ? 2 * rank + 1 : 2 * rank, rank, unit.item, unit.worth * weights[rank], unitOf(unit));
      }
    },
  };
}

/** Each unit has a role of its own, in which it adds `factor` times its value. */
export function ownRoles(
  values: ReadonlyMap<number, readonly number[]>,
  units: readonly Unit[],
  factor: number,
): Roles {
  const firstRole = new Map(units.flatMap(({ item, held }, role) => (held === 0 ? [[item, role] as const] : [])));
  return {
    partsOf: (bundle) =>
      unitsIn(bundle, values).map(
        ({ item, held, worth }): Part => [(firstRole.get(item) ?? 0) + held, item, factor * worth],
      ),
    // As many groups as she has units, and one more, just as a ranked bidder has.
    rivalsOf(bundle, offer) {
      for (const [role, { item, worth }] of units.entries())
        offer(role % (bundle.length + 1), role, item, factor * worth);
    },
  };
}

/** Of a sum of valuations on different lots. */
export function joinedRoles(all: readonly Roles[]): Roles {
  const own = (number: number, at: number): number => number * all.length + at;
  return {
    partsOf: (bundle) =>
      all.flatMap((roles, at) => roles.partsOf(bundle).map((part) => part.with(0, own(part[0], at)) as Part)),
    rivalsOf(bundle, offer) {
      for (const [at, roles] of all.entries())
        roles.rivalsOf(bundle, (group, role, item, value, unit) =>
          offer(own(group, at), own(role, at), item, value, unit),
        );
    },
  };
}
