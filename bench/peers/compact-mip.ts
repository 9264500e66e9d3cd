import { highsRuntime } from "../../server/solver/highs-model.js";
import { groupBy } from "../../shared/bundles/bundles.js";
import type { Market, ValuationSpec } from "../../shared/protocol/market.js";
import type { Optimum } from "../measure.js";

/** One bidder's part of the program, in the LP file format. */
interface Part {
  objective: string[];
  rows: string[];
  binaries: string[];
  /** The variables that use up each lot. */
  uses: [lot: string, variable: string][];
}

function partOf(spec: ValuationSpec | undefined, seat: number): Part {
  const part: Part = { objective: [], rows: [], binaries: [], uses: [] };
  let count = 0;
  const variable = (): string => `x${seat}_${count++}`;
  const binary = (...lots: string[]): string => {
    const name = variable();
    part.binaries.push(name);
    for (const lot of lots) part.uses.push([lot, name]);
    return name;
  };
  const capped = (weight: number, most: number, terms: string[]): void => {
    const name = variable();
    part.objective.push(`${weight} ${name}`);
    part.rows.push(`${name} <= ${most}`, `${[name, ...terms].join(" - ")} <= 0`);
  };

  if (spec?.type === "xor") {
    for (const { items, value } of spec.bids) part.objective.push(`${value} ${binary(...(items as string[]))}`);
    part.rows.push(`${part.binaries.join(" + ")} <= 1`);
  } else if (spec?.type === "budget-additive") {
    capped(
      1,
      spec.budget,
      Object.entries(spec.values).map(([lot, value]) => `${value} ${binary(lot)}`),
    );
  } else if (spec?.type === "coverage") {
    const lots = Object.entries(spec.covers).map(([lot, needs]) => ({ needs, name: binary(lot) }));
    for (const [need, weight] of Object.entries(spec.weights))
      capped(
        weight,
        1,
        lots.flatMap(({ needs, name }) => (needs.includes(need) ? [name] : [])),
      );
  } else if (spec?.type === "xos") {
    const chosen = spec.clauses.map((clause) => {
      const name = binary();
      for (const [lot, value] of Object.entries(clause)) {
        const held = binary(lot);
        part.objective.push(`${value} ${held}`);
        part.rows.push(`${held} - ${name} <= 0`);
      }
      return name;
    });
    part.rows.push(`${chosen.join(" + ")} <= 1`);
  } else throw new Error(`this peer does not take ${spec?.type} valuations`);
  return part;
}

/**
 * The peer for all but ranked bidders: HiGHS with its default settings and no gap, on a compact MIP of the valuations,
 * and again without each winner. It gives up once `deadline` has passed.
 */
export async function compactMip({ bidders }: Market, deadline: number): Promise<Optimum | undefined> {
  const highs = await highsRuntime();
  const parts = bidders.map(({ valuation }, seat) => partOf(valuation, seat));
  const solveWithout = (absent: number | null): { value: number; winners: boolean[] } | undefined => {
    const present = parts.filter((_, seat) => seat !== absent);
    const lots = groupBy(
      present.flatMap(({ uses }) => uses),
      ([lot]) => lot,
    );
    const rows = [
      ...present.flatMap((part) => part.rows),
      ...[...lots.values()].map((uses) => `${uses.map(([, name]) => name).join(" + ")} <= 1`),
    ];
    const program = [
      `Maximize\n welfare: ${present.flatMap(({ objective }) => objective).join(" + ")}\nSubject To`,
      ...rows.map((row, at) => ` r${at}: ${row}`),
      `Binary\n ${present.flatMap(({ binaries }) => binaries).join(" ")}\nEnd`,
    ];
    const time_limit = Math.max(0.001, (deadline - Date.now()) / 1000);
    const solution = highs.solve(program.join("\n"), {
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      time_limit,
    });
    if (solution.Status !== "Optimal") return undefined;
    const winners = parts.map(({ uses }) => uses.some(([, name]) => solution.Columns[name]?.Primal > 0.5));
    return { value: solution.ObjectiveValue, winners };
  };

  const main = solveWithout(null);
  if (!main) return undefined;
  const surpluses: number[] = [];
  for (const [seat, wins] of main.winners.entries()) {
    const without = wins ? solveWithout(seat) : main;
    if (!without) return undefined;
    surpluses.push(main.value - without.value);
  }
  return { objective: main.value, surpluses };
}
