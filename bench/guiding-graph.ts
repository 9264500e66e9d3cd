import type { FractionalSolution } from "../server/mechanism/rounding/fractional.js";
import { prepareRounding } from "../server/mechanism/rounding/roundings.js";
import { ascending, range } from "../shared/bundles.js";
import { sample, seededRandom } from "../shared/random.js";
import { printTable, timed } from "./measure.js";

/** The even mix of `parts` random allocations: every item is fully used, which makes the components largest. */
function mixture(bidders: number, items: number, parts: number): FractionalSolution {
  const random = seededRandom(1, "mixture");
  const shuffles = range(parts).map(() => sample(random, range(items), items));
  return range(bidders).map((bidder) =>
    shuffles.map((shuffle) => ({
      items: ascending(shuffle.filter((_, at) => at % bidders === bidder)),
      probability: 1 / parts,
    })),
  );
}

export async function benchGuidingGraph(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [bidders, items, parts, draws] of [
    [20, 60, 8, 10_000],
    [200, 600, 8, 1000],
    [200, 600, 80, 100],
  ]) {
    const draw = prepareRounding("guiding-graph", mixture(bidders, items, parts));
    const random = seededRandom(1, "draws");
    const { seconds } = await timed(() => {
      for (let left = draws; left > 0; left--) draw(random);
    });
    rows.push([`${bidders} × ${items}`, parts, draws, seconds.toFixed(2), ((1000 * seconds) / draws).toFixed(2)]);
  }
  printTable("Guiding-graph draws", ["Bidders × items", "Bundles per bidder", "Draws", "Seconds", "ms per draw"], rows);
}
