import { count, listOf, quote } from "../../../shared/basics/text.js";
import { range } from "../../../shared/bundles/bundles.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import { NoAwardError } from "../../../shared/tenders/no-award.js";
import { describeRule } from "../../../shared/words/rules.js";
import { BidBook } from "../bids/bid-book.js";
import type { MipSolver } from "../ports/program.js";
import { WinnerDetermination } from "./winner-determination.js";

/** Whether any award meets the rules. With no objective, the first one found ends the search. */
export async function isAwardable(book: BidBook, rules: readonly AwardRule[], solver: MipSolver): Promise<boolean> {
  const { program } = new WinnerDetermination(book, { rules });
  const { point } = await solver.solveMip({ program: { ...program, weights: program.weights.map(() => 0) } });
  return point !== undefined;
}

/** The lots that stay short in the award that comes nearest to buying all that have no ceiling, and by how much. */
async function shortLots({ terms }: BidBook, solver: MipSolver): Promise<[item: number, units: number][]> {
  const items = terms.items.map((item) => ({ ...item, ceiling: item.ceiling ?? 0 }));
  const model = new WinnerDetermination(new BidBook({ ...terms, items }), { rules: [] });
  const lacking = model.scores((seat, [[item]]) =>
    seat === undefined && terms.items[item].ceiling === undefined ? item + 1 : 0,
  );
  const weights = lacking.map((mark) => (mark > 0 ? -1 / quantityOf(items[mark - 1]) : 0));
  const { point = [] } = await solver.solveMip({ program: { ...model.program, weights }, nodes: 1000 });
  return point.flatMap(([variable, units]) => (lacking[variable] > 0 ? [[lacking[variable] - 1, units]] : []));
}

/** Says why no award meets the rules: which lots lack offers, or a set of rules of which none can be spared. */
export async function noAward(book: BidBook, rules: readonly AwardRule[], solver: MipSolver): Promise<NoAwardError> {
  const { terms } = book;
  const holds = (some: readonly number[]): Promise<boolean> =>
    isAwardable(
      book,
      some.map((at) => rules[at]),
      solver,
    );
  if (rules.length === 0 || !(await holds([]))) {
    const short = await shortLots(book, solver);
    const described = short.map(([item, units]) => {
      const [{ name }, needed] = [terms.items[item], quantityOf(terms.items[item])];
      return needed > 1
        ? `${quote(name)} (${units.toLocaleString("en")} of ${count(needed, "unit")} lacking)`
        : quote(name);
    });
    return new NoAwardError(
      `no award is possible: there are not enough offers that fit together for ${listOf(described, 12)}. A lot with no ceiling must be bought in full`,
      short.map(([item]) => terms.items[item].name),
      [],
    );
  }
  // A deletion filter (Chinneck and Dravnieks, 1991).
  let clashing = range(rules.length);
  for (const rule of range(rules.length)) {
    const others = clashing.filter((at) => at !== rule);
    if (others.length > 0 && !(await holds(others))) clashing = others;
  }
  const names = listOf(
    clashing.map((at) => `"${describeRule(rules[at], terms)}"`),
    Infinity,
  );
  const cause = clashing.length > 1 ? `the rules ${names} cannot hold together` : `the rule ${names} cannot be met`;
  return new NoAwardError(`no award is possible: with these offers, ${cause}`, [], clashing);
}
