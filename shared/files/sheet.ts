import type { AuctionFile, ValuationSpec } from "../protocol/market.js";
import { quote } from "../text.js";
import type { Warn } from "./decode.js";
import { folded, type Grid, type Row } from "./grid.js";

const BUDGET = /^(max(imum|\.)? )?budget( ?\(.*\))?$/;
const MOST_ITEMS = /^((at )?most|max(imum|\.)?)( ?(number of )?(items|lots))?$|^((item|lot)s? )?limit$/;
const RESERVE = /^(reserves?( prices?)?|(starting|start|opening|minimum|min\.?) (bid|price)s?)$/;

/** Reads the sheet that an organiser types: bidders in rows, items in columns, values in the cells. */
export function readSheet(grid: Grid, nameColumn: number, warn: Warn): AuctionFile {
  const [budgetColumn, limitColumn] = [BUDGET, MOST_ITEMS].map((heading) => grid.find(heading));
  const numberColumns = grid.columns.filter((column) => column !== nameColumn);
  const itemColumns = numberColumns.filter((column) => column !== budgetColumn && column !== limitColumn);
  const names = grid.itemNames(itemColumns);
  grid.learnNumbers(numberColumns);

  const valuationOf = (row: Row): ValuationSpec | undefined => {
    const amounts = itemColumns.map((column) => grid.amount(row, column));
    const [budget, most] = [budgetColumn, limitColumn].map((column) =>
      column === undefined ? column : grid.amount(row, column),
    );
    if ([...amounts, budget, most].every((amount) => amount === undefined)) return undefined;
    const values = Object.fromEntries(names.flatMap((name, at) => (amounts[at] ? [[name, amounts[at]]] : [])));
    if (most === undefined || limitColumn === undefined) {
      return budget === undefined ? { type: "additive", values } : { type: "budget-additive", values, budget };
    }
    if (!Number.isInteger(most)) grid.refuse(row, limitColumn, "the most items must be a whole number");
    if (budget !== undefined)
      grid.refuse(row, limitColumn, "a bidder can have a budget or a most-items limit, but not both");
    return { type: "ranked", values, weights: Array<number>(Math.min(most, names.length)).fill(1) };
  };

  const lineOf = new Map<string, number>();
  const bidders: AuctionFile["bidders"] = [];
  let reserves: (number | undefined)[] = [];
  for (const row of grid.rows) {
    const name = grid.name(row, nameColumn);
    const key = RESERVE.test(folded(name)) ? "reserve" : folded(name);
    if (lineOf.has(key)) grid.refuse(row, nameColumn, `${quote(name)} is also on line ${lineOf.get(key)}`);
    lineOf.set(key, row.line);
    if (key === "reserve") reserves = itemColumns.map((column) => grid.amount(row, column));
    else {
      const valuation = valuationOf(row);
      if (!valuation)
        warn(
          `line ${row.line}: ${quote(name)} has no values, so this is a seat for someone who bids live. If it is a note, delete the row`,
        );
      bidders.push(valuation ? { name, valuation } : { name });
    }
  }
  return { items: names.map((name, at) => ({ name, reserve: reserves[at] ?? 0 })), bidders };
}
