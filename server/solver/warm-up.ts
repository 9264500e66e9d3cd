import { range } from "../../shared/bundles.js";
import type { Solver } from "../mechanism/solver.js";

const SHAPE = { seats: 20, supply: range(41).map(() => 1) };

/** WebAssembly is compiled as it is first used. A throwaway LP has that done while the bidders are still connecting. */
export async function warmUp(solver: Solver): Promise<void> {
  const session = solver.openLp(SHAPE);
  const columns = range(300).map((at) => ({
    seat: at % SHAPE.seats,
    items: [0, 1, 2].map((step) => (7 * at + step * (1 + (at % 13))) % SHAPE.supply.length).sort((a, b) => a - b),
    weight: 1 + ((at * 37) % 101) / 101,
  }));
  const problem = { absent: null, banned: [], scale: 2 };
  const [{ basis }] = await session.solve(columns, [problem]);
  await session.solve(
    [],
    range(3).map((absent) => ({ ...problem, absent, basis })),
  );
  session.close();
}
