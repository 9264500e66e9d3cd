import type { FractionalSolution } from "../server/mechanism/allocate/fractional.js";
import { sample, seededRandom } from "../shared/basics/random.js";
import { ascending, range } from "../shared/bundles/bundles.js";

/** The even mix of `parts` random allocations. Every item is fully used, which is the hardest case for a rounding. */
export function mixedAllocations(bidders: number, items: number, parts: number): FractionalSolution {
  const random = seededRandom(1, "mixture");
  const shuffles = range(parts).map(() => sample(random, range(items), items));
  return range(bidders).map((bidder) =>
    shuffles.map((shuffle) => ({
      items: ascending(shuffle.filter((_, at) => at % bidders === bidder)),
      probability: 1 / parts,
    })),
  );
}
