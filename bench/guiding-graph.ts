import { prepareRounding } from "../server/mechanism/allocate/roundings.js";
import { seededRandom } from "../shared/basics/random.js";
import { printTable, timed } from "./measure.js";
import { mixedAllocations } from "./solutions.js";

export async function benchGuidingGraph(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [bidders, items, parts, draws] of [
    [20, 60, 8, 10_000],
    [200, 600, 8, 1000],
    [200, 600, 80, 100],
  ]) {
    const draw = prepareRounding("guiding-graph", mixedAllocations(bidders, items, parts));
    const random = seededRandom(1, "draws");
    const { seconds } = await timed(() => {
      for (let left = draws; left > 0; left--) draw(random);
    });
    rows.push([`${bidders} × ${items}`, parts, draws, seconds.toFixed(2), ((1000 * seconds) / draws).toFixed(2)]);
  }
  printTable("Guiding-graph draws", ["Bidders × items", "Bundles per bidder", "Draws", "Seconds", "ms per draw"], rows);
}
