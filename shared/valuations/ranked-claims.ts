import { ascending, range, repeated, sum } from "../bundles/bundles.js";
import { chanceOfAny } from "./kept.js";
import { type Prices, stepCounter } from "./valuation.js";

/** A first pass keeps this many plans, to find a good one to beat. */
const BEAM = 12;
/** A plan is compared with this many on either side of it, in order of `room`. */
const RIVALS = 150;

export interface RankedLot {
  item: number;
  worth: number;
  supply: number;
}

/** The claims on the best few lots. */
interface Plan {
  utility: number;
  /** By c: the chance that she gets at most c of those lots. */
  atMost: number[];
  /** The sum of `atMost`: how many more lots she can expect to have room for. */
  room: number;
  /** On the last of those lots. */
  claims: number;
  before: Plan | null;
  /** No utility that it leads to is higher. */
  bound: number;
  /** The later lots add `atMost` · D for some vector D. It is the best plan only if D lies between these. */
  low: number[];
  high: number[];
}

/** Each entry less the next, the last less 0. */
const drops = (list: readonly number[]): number[] => list.map((entry, at) => entry - (list[at + 1] ?? 0));

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

function afterLot(atMost: readonly number[], chance: number): number[] {
  return atMost.map((before, count) => (1 - chance) * before + (count > 0 ? chance * atMost[count - 1] : 0));
}

/** Narrows `plan` to the D at which it leads `rival` by at least `margin`. Returns false if there are none. */
function narrow(plan: Plan, rival: Pick<Plan, "utility" | "atMost">, margin: number): boolean {
  const { atMost, low, high } = plan;
  let lead = plan.utility - rival.utility - margin;
  for (let count = 0; count < atMost.length; count++) {
    const slope = atMost[count] - rival.atMost[count];
    lead += slope * (slope > 0 ? high[count] : low[count]);
  }
  if (lead < 0) return false;
  for (let count = 0; count < atMost.length; count++) {
    const slope = atMost[count] - rival.atMost[count];
    if (Math.abs(slope) * (high[count] - low[count]) <= lead) continue;
    if (slope > 0) low[count] = high[count] - lead / slope;
    else high[count] = low[count] - lead / slope;
  }
  return true;
}

/**
 * Exact demand in a lottery for a ranked bidder who can use one unit of each lot, and may claim several to get it.
 * A dynamic program takes the lots best first. What the later ones add is linear in the distribution of how many
 * earlier ones she got, so a plan can go once, whatever follows, some other is as good.
 */
export function rankedClaims(
  allLots: readonly RankedLot[],
  allWeights: readonly number[],
  q: number,
): (prices: Prices) => number[] {
  const byValue = allLots.toSorted((a, b) => b.worth - a.worth);
  return (prices) => {
    const lots = byValue.filter(({ item, worth }) => q * worth * allWeights[0] > prices[item]);
    if (lots.length === 0) return [];
    const weights = allWeights.slice(0, lots.length);
    const weightDrops = drops(weights);
    const none = weights.map(() => 0);
    const noise = 1e-15 * lots[0].worth * weights[0];
    const spend = stepCounter();

    /** By lot and c: what it and the later lots add after c earlier ones, with the best claims from `least` to `most`. */
    const later = (least: readonly number[], most: readonly number[], paying: boolean): number[][] => {
      const adds = [none];
      for (let at = lots.length - 1; at >= 0; at--) {
        const [next, { item, worth }] = [adds[0], lots[at]];
        adds.unshift(
          weights.map((weight, count) => {
            const margin = worth * weight + (next[count + 1] ?? 0) - next[count];
            const claims = Math.max(least[at], Math.min(most[at], paying ? worthClaiming(at, margin) : 0));
            return next[count] + chanceOfAny(claims, q) * margin - (paying ? claims * prices[item] : 0);
          }),
        );
      }
      return adds;
    };

    const worthClaiming = (at: number, margin: number): number => {
      const { item, supply } = lots[at];
      const price = Math.max(prices[item], q * noise);
      let claims = 0;
      for (let gain = q * margin; claims < supply && gain > price; gain *= 1 - q) claims++;
      return claims;
    };

    /** The best claims on each lot, were the others to stay as they are. */
    const responses = (claims: readonly number[]): number[] => {
      const adds = later(claims, claims, false);
      let atMost = weights.map(() => 1);
      return lots.map(({ worth }, at) => {
        const margin = worth * dot(atMost, weightDrops) - dot(atMost, drops(drops(adds[at + 1])));
        atMost = afterLot(atMost, chanceOfAny(claims[at], q));
        return worthClaiming(at, margin);
      });
    };

    // Lots are substitutes: the answer to too few claims is too many, and the other way round.
    let least = lots.map(() => 0);
    let most = responses(least);
    for (;;) {
      const raised = responses(most).map((claims, at) => Math.min(most[at], Math.max(claims, least[at])));
      if (raised.every((claims, at) => claims === least[at])) break;
      least = raised;
      most = responses(least).map((claims, at) => Math.max(least[at], Math.min(claims, most[at])));
    }

    const lowDrops = later(least, least, false).map(drops);
    const highDrops = later(most, most, false).map(drops);
    // No plan does better than one that could see how many earlier lots she got.
    const seeingDrops = later(least, most, true).map(drops);

    const undominated = (plans: Plan[]): Plan[] => {
      const kept: Plan[] = [];
      const outlasts = (plan: Plan, from: number, step: number, margin: number): boolean => {
        let met = 0;
        for (let at = from; met < RIVALS && at >= 0 && at < kept.length; at += step, met++) {
          if (!narrow(plan, kept[at], margin)) return false;
        }
        spend(4 * weights.length * met);
        return true;
      };
      for (const plan of plans.sort((a, b) => a.room - b.room))
        if (outlasts(plan, kept.length - 1, -1, noise)) kept.push(plan);
      // A tie has gone to the earlier plan, so now only a clear lead counts.
      return kept.filter((plan, at) => outlasts(plan, at + 1, 1, -4 * noise) && outlasts(plan, at - 1, -1, -4 * noise));
    };

    /** Carries a plan's limits on D over the lot just added, whose claims make the step from one D to the other. */
    const inherit = ({ low, high }: Plan, before: Plan, chance: number, worth: number): boolean => {
      for (let count = weights.length - 1; count >= 0 && chance < 0.999; count--) {
        const own = worth * weightDrops[count];
        const from = (before.low[count] - chance * (own + (high[count + 1] ?? 0)) - 100 * noise) / (1 - chance);
        const to = (before.high[count] - chance * (own + (low[count + 1] ?? 0)) + 100 * noise) / (1 - chance);
        low[count] = Math.max(low[count], from);
        high[count] = Math.min(high[count], to);
        if (low[count] > high[count] + 100 * noise) return false;
      }
      return true;
    };

    const bestPlan = (toBeat: number, width: number): Plan | undefined => {
      const atMost = weights.map(() => 1);
      let plans: Plan[] = [
        {
          utility: 0,
          atMost,
          room: sum(atMost),
          claims: 0,
          before: null,
          bound: 0,
          low: lowDrops[0],
          high: highDrops[0],
        },
      ];
      lots.forEach(({ item, worth }, at) => {
        const choices = range(most[at] + 1).slice(least[at]);
        const chances = choices.map((claims) => chanceOfAny(claims, q));
        const longer = plans.flatMap((before) => {
          spend(40 * weights.length * choices.length);
          const ifGot = worth * dot(before.atMost, weightDrops);
          const siblings = choices.map((claims, choice): Plan => {
            const utility = before.utility + chances[choice] * ifGot - claims * prices[item];
            const atMost = afterLot(before.atMost, chances[choice]);
            const bound = utility + dot(atMost, seeingDrops[at + 1]);
            return {
              utility,
              atMost,
              room: sum(atMost),
              claims,
              before,
              bound,
              low: lowDrops[at + 1].slice(),
              high: highDrops[at + 1].slice(),
            };
          });
          return siblings.filter(
            (plan, choice) =>
              plan.bound > toBeat &&
              (width < Infinity || inherit(plan, before, chances[choice], worth)) &&
              [siblings[choice - 1], siblings[choice + 1]].every((rival) => !rival || narrow(plan, rival, -4 * noise)),
          );
        });
        plans =
          width < Infinity
            ? undominated(longer.sort((a, b) => b.bound - a.bound).slice(0, width))
            : undominated(longer);
      });
      return plans.sort((a, b) => b.utility - a.utility)[0];
    };

    const good = bestPlan(-Infinity, BEAM);
    const claims: number[] = [];
    for (let plan = bestPlan(good?.utility ?? 0, Infinity) ?? good; plan?.before; plan = plan.before)
      claims.unshift(plan.claims);
    return ascending(
      repeated(
        lots.map(({ item }) => item),
        (_, at) => claims[at],
      ),
    );
  };
}
