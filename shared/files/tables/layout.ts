import { looksLikeNumber } from "../numbers.js";
import { folded, type Grid, VAGUE_LIMIT } from "./grid.js";

/** How a bid table says whether a bid includes a lot. */
export const YES = /^(1([.,]0*)?|x|true|yes)$/i;
export const NO = /^(0([.,]0*)?|-|false|no|)$/i;

export const ITEM_NUMBER = /^(item|lot|product) ?(id|no\.?|nr\.?|number|#)$|^sku$/;

export function refuseUnclearNames(grid: Grid): never {
  const cause = 'it is not clear which column names the bidders. Give it the heading "Bidder"';
  return grid.refuse(grid.header, grid.nameColumn, cause);
}

/** Tables of other layouts are full of numbers too, and would sell lots called "Amount" or "Ann". */
export function checkLotsInColumns(grid: Grid): void {
  const names = grid.nameColumn;
  const mayBeValues = grid.bidderColumn === undefined && grid.heading(names) !== "" && grid.rows.length > 0;
  if (mayBeValues && grid.rows.every((row) => looksLikeNumber(grid.cell(row, names)))) refuseUnclearNames(grid);
  const turned =
    grid.find(/^reserves?( prices?)?$/) ?? (/^(lot|item)s?$/.test(folded(grid.heading(names))) ? names : undefined);
  if (turned !== undefined)
    grid.refuse(
      grid.header,
      turned,
      'the lots seem to be in rows. Put bidders in rows and lots in columns. A catalogue of lots alone has no other numbers than "Quantity" and "Reserve"',
    );
  const [long] = grid.findAll(/^((lot|item)s?|amount|price|value)$/);
  if (long !== undefined) {
    const remedy = 'Give each lot a column of its own, or use the headings "Bidder", "Item" and "Bid"';
    grid.refuse(grid.header, long, `this heading does not look like a lot's name. ${remedy}`);
  }
  const limit = grid.find(VAGUE_LIMIT);
  if (limit !== undefined)
    grid.refuse(grid.header, limit, 'is this a limit on money or on lots? Call it "Budget" or "Most items"');
}
