import { highsRuntime } from "../../server/solver/highs-model.js";
import { groupBy, sum } from "../../shared/bundles/bundles.js";
import type { AwardRule } from "../../shared/protocol/award-rules.js";
import { type Market, quantityOf } from "../../shared/protocol/market.js";
import type { Optimum } from "../measure.js";
import { negated, offerPart, Part, type Term, valuationPart } from "./plain-blocks.js";

const written = (terms: readonly Term[]): string =>
  [...groupBy(terms, ([, name]) => name)]
    .map(([name, same]) => [sum(same.map(([times]) => times)), name] as const)
    .map(([times, name]) => `${times < 0 ? "-" : "+"} ${Math.abs(times)} ${name}`)
    .join(" ");

/** The generated tenders have only rules on the number of winners. */
function addRule(
  market: Market,
  parts: readonly Part[],
  own: Part,
  { count, per, least, most, items, bidders }: AwardRule,
): void {
  if (count !== "winners" || items || bidders) throw new Error("this peer takes only rules on all the winners");
  for (const lots of per ? market.items.map((item) => [item]) : [market.items]) {
    const [names, reach] = [new Set(lots.map(({ name }) => name)), sum(lots.map(quantityOf))];
    const winners = parts.map(({ uses }): Term => {
      const [wins, units] = [own.variable(), uses.flatMap(([lot, term]) => (names.has(lot) ? [term] : []))];
      if (most !== undefined) own.rows.push([[...units, [-reach, wins]], 0]);
      if (least !== undefined) own.rows.push([[[1, wins], ...negated(units)], 0]);
      return [1, wins];
    });
    if (most !== undefined) own.rows.push([winners, most]);
    if (least !== undefined) own.rows.push([negated(winners), -least]);
  }
}

/** In the LP file format. The seller's or the buyer's own part holds the supply and the rules. */
function programOf(market: Market, parts: readonly Part[]): string {
  const own = new Part(market.bidders.length);
  const uses = groupBy(
    parts.flatMap((part) => part.uses),
    ([lot]) => lot,
  );
  for (const item of market.items) {
    const terms = uses.get(item.name)?.map(([, term]) => term) ?? [];
    own.worth.push(...terms.map(([units, name]): Term => [-units * item.reserve, name]));
    if (item.ceiling !== undefined) terms.push([1, own.variable(quantityOf(item), [], false)]);
    if (item.ceiling !== undefined) own.worth.push([-item.ceiling, terms[terms.length - 1][1]]);
    if (!market.overbuy) own.rows.push([terms, quantityOf(item)]);
    if (market.side === "buy") own.rows.push([negated(terms), -quantityOf(item)]);
  }
  for (const rule of market.rules ?? []) addRule(market, parts, own, rule);
  const all = [...parts, own];
  const variables = all.flatMap((part) => part.variables);
  return [
    `Maximize\n worth: ${written(all.flatMap(({ worth }) => worth))}\nSubject To`,
    ...all
      .flatMap(({ rows }) => rows)
      .flatMap(([terms, most], at) => (terms.length > 0 ? ` r${at}: ${written(terms)} <= ${most}` : [])),
    "Bounds",
    ...variables.map(({ name, most }) => ` 0 <= ${name} <= ${most}`),
    `General\n ${variables.flatMap(({ name, whole }) => (whole ? name : [])).join(" ")}\nEnd`,
  ].join("\n");
}

/**
 * The peer for all but ranked bidders: HiGHS with its default settings on plain blocks, and in a sale again without
 * each winner. It gives up once `deadline` has passed.
 */
export async function coldMip(market: Market, deadline: number, gap = 0): Promise<Optimum | undefined> {
  const highs = await highsRuntime();
  const parts = market.bidders.map(({ valuation, offer = { bids: [] } }, seat) =>
    valuation ? valuationPart(seat, valuation) : offerPart(seat, offer),
  );
  const solveWithout = (absent: number | null): { value: number; winners: boolean[] } | undefined => {
    const time_limit = Math.max(0.001, (deadline - Date.now()) / 1000);
    const solution = highs.solve(
      programOf(
        market,
        parts.filter((_, seat) => seat !== absent),
      ),
      { output_flag: false, mip_rel_gap: gap, time_limit },
    );
    if (solution.Status !== "Optimal") return undefined;
    const winners = parts.map(({ uses }) => uses.some(([, [, name]]) => solution.Columns[name]?.Primal > 0.5));
    return { value: solution.ObjectiveValue, winners };
  };
  const main = solveWithout(null);
  if (!main || market.side === "buy") return main && { objective: -main.value };
  const surpluses: number[] = [];
  for (const [seat, wins] of main.winners.entries()) {
    const without = wins ? solveWithout(seat) : main;
    if (!without) return undefined;
    surpluses.push(main.value - without.value);
  }
  return { objective: main.value, surpluses };
}
