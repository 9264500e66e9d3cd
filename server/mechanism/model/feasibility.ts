import { quote } from "../../../shared/basics/text.js";
import { totalCounts } from "../../../shared/bundles/counts.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import { describeRule } from "../../../shared/words/rules.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Packing, unitsIn } from "../bids/column.js";
import { shortfallOf } from "../bids/solution.js";
import { brokenRule } from "./award-rules.js";

/** Why these columns cannot be awarded together, if they cannot. No solver has a say in this. */
export function faultOfPacking(
  book: BidBook,
  packing: Packing,
  rules: readonly AwardRule[] = book.terms.rules ?? [],
): string | undefined {
  const { balances, terms } = book;
  if (new Set(packing.map(({ seat }) => seat)).size < packing.length) return "it gives a seat two bundles";
  const [over] = totalCounts(packing.flatMap(unitsIn)).filter(([item, units]) => units > balances[item].most);
  if (over) return `it gives out more of ${quote(terms.items[over[0]].name)} than there is`;
  const [short] = book.hasNeeds
    ? shortfallOf(book, packing).filter(([item]) => balances[item].ceiling === undefined)
    : [];
  if (short) return `it does not buy all of ${quote(terms.items[short[0]].name)}, which has no ceiling`;
  const broken = brokenRule(terms, rules, packing);
  return broken && `it breaks the rule ${quote(describeRule(broken, terms))}`;
}
