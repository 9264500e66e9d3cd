import { ascending, range, repeated } from "../bundles.js";
import { chanceOfAny } from "./kept.js";
import { type Prices, stepCounter } from "./valuation.js";

/** A first pass keeps this many plans, to find a good one to beat. */
const BEAM = 12;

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
  /** On the last of those lots. */
  claims: number;
  before: Plan | null;
  /** Its utility with the least, and with the most, that the later lots can add. */
  low: number;
  high: number;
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

/**
 * Exact demand in a lottery for a ranked bidder who can use one unit of each lot, and may claim several to get it.
 * A dynamic program takes the lots best first. What the later ones add is linear in the distribution of how many
 * earlier ones she got, so a plan can go once another is as good whatever follows.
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

    const undominated = (plans: Plan[], at: number): Plan[] => {
      const spread = highDrops[at].map((drop, count) => drop - lowDrops[at][count]);
      const kept: Plan[] = [];
      for (const plan of plans.sort((a, b) => b.low - a.low)) {
        let rival = kept.length - 1;
        for (; rival >= 0; rival--) {
          const { low, atMost } = kept[rival];
          let lead = low - plan.low + noise;
          for (let count = 0; count < spread.length && lead >= 0; count++) {
            if (atMost[count] < plan.atMost[count]) lead -= (plan.atMost[count] - atMost[count]) * spread[count];
          }
          if (lead >= 0) break;
        }
        spend(spread.length * (kept.length - rival + 20));
        if (rival < 0) kept.push(plan);
      }
      return kept;
    };

    const bestPlan = (toBeat: number, width: number): Plan | undefined => {
      let plans: Plan[] = [{ utility: 0, atMost: weights.map(() => 1), claims: 0, before: null, low: 0, high: 0 }];
      lots.forEach(({ item, worth }, at) => {
        const longer: Plan[] = [];
        for (const claims of range(most[at] + 1).slice(least[at])) {
          const chance = chanceOfAny(claims, q);
          spend(10 * weights.length * plans.length);
          for (const before of plans) {
            const utility = before.utility + chance * worth * dot(before.atMost, weightDrops) - claims * prices[item];
            const atMost = afterLot(before.atMost, chance);
            const high = utility + dot(atMost, seeingDrops[at + 1]);
            if (high > toBeat)
              longer.push({ utility, atMost, claims, before, low: utility + dot(atMost, lowDrops[at + 1]), high });
          }
        }
        plans = undominated(longer, at + 1);
        if (plans.length > width) plans = plans.sort((a, b) => b.high - a.high).slice(0, width);
      });
      return plans[0];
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
