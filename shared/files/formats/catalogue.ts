import { invalidInput } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import { listOf, quote } from "../../basics/text.js";
import { validate } from "../../basics/validation.js";
import { type AuctionFile, itemSchema } from "../../protocol/market.js";
import { looksLikeValues } from "../numbers.js";
import type { Format, Source } from "../source.js";
import { ASIDE, filled, folded, Grid, isBidderHeading, QUANTITY, RESERVE, topRows } from "../tables/grid.js";
import { ITEM_NUMBER } from "../tables/layout.js";
import { readQuantity } from "../tables/quantities.js";
import type { Row } from "../tables/table.js";

const DESCRIPTION = /^((item|lot|product) )?(descriptions?|details)$/;
const RESERVE_EACH = new RegExp(`${RESERVE.source.slice(0, -1)}( per unit| each)?( ?\\(.*\\)| ?\\p{Sc})?$`, "u");
/** Heads the bidders of other tables, so it names lots only among a catalogue's own headings. */
const PLAIN_NAME = /^(name|title)$/;
/** The better name for a lot first. */
const ITEM = [/^(item|lot|product) (name|title)$/, /^(item|product)s?$/, PLAIN_NAME, /^lots?$/, ITEM_NUMBER];
const ESTIMATE = /^(estimates?|(estimated|retail|(fair )?market) value)$/;
const DETAILS = [DESCRIPTION, QUANTITY, RESERVE_EACH];

const isAny = (patterns: readonly RegExp[], heading: string): boolean => patterns.some((each) => each.test(heading));
const isKnown = (heading: string): boolean => isAny([...ITEM, ...DETAILS, ASIDE, ESTIMATE], heading);

function nameColumnOf({ cells }: Row): number | undefined {
  const headings = cells.map(folded);
  const onlyOwn = headings.some((each) => isAny(DETAILS, each)) && headings.filter(Boolean).every(isKnown);
  return ITEM.filter((pattern) => onlyOwn || pattern !== PLAIN_NAME)
    .map((pattern) => headings.findIndex((heading) => pattern.test(heading)))
    .find((column) => column >= 0);
}

/** Nothing, if the table seems to hold bids. */
function findGrid({ table, options, warn }: Source): Grid | undefined {
  const top = topRows(table);
  // In a list of one column, a lone "Lots" is the header. Above a wider table, it is a title.
  const isList = 2 * top.filter((row) => filled(row) > 1).length < top.length;
  const candidates = top.filter((row) => row.cells.some((cell) => isAny(ITEM, folded(cell))));
  const header = candidates.find((row) => filled(row) > 1) ?? (isList ? candidates[0] : undefined);
  const nameColumn = header && nameColumnOf(header);
  if (!header || nameColumn === undefined) return undefined;
  const headings = header.cells.map(folded);
  // Without the other headings, this row may be a title above a table of bids.
  const hasDetails = headings.some((heading) => isAny(DETAILS, heading));
  const namesBidders = (cell: string): boolean => isBidderHeading(cell) && !PLAIN_NAME.test(folded(cell));
  if (top.some((row) => (row.line <= header.line || !hasDetails) && row.cells.some(namesBidders))) return undefined;

  const below = top.filter(({ line }) => line > header.line);
  // A sheet of values may sell a lot that is called "Product".
  const isNamed = ({ cells }: Row): boolean => Boolean(cells[nameColumn]) && !looksLikeValues(cells[nameColumn]);
  if (!hasDetails && nameColumn > 0 && !below.some(isNamed)) return undefined;
  const figures = headings.findIndex(
    (heading, column) =>
      heading !== "" && !isKnown(heading) && below.some(({ cells }) => looksLikeValues(cells[column] ?? "")),
  );
  const mayBeBids = header.cells.some(isBidderHeading) || !headings.some((heading) => DESCRIPTION.test(heading));
  if (figures >= 0 && mayBeBids) return undefined;
  const grid = new Grid(table, options, warn, { header, nameColumn, most: LIMITS.items, noun: "items" });
  if (figures < 0) return grid;
  const remedy = 'Call it "Reserve", "Quantity" or "Estimate", or delete it. Bids need a column "Bidder"';
  return grid.refuse(header, figures, `what are the numbers in this column? ${remedy}`);
}

function readCatalogue(grid: Grid, { supply, warn }: Source): AuctionFile {
  grid.setAsideTotals();
  if (grid.rows.length === 0) throw invalidInput("this catalogue has no lots below its header");
  grid.refuseUnheaded(grid.columns, "If a comma split a cell, put it in quotes");
  const [description, quantity, reserve] = DETAILS.map((heading) => grid.find(heading));
  const unused = grid.columns.filter((column) => ![grid.nameColumn, description, quantity, reserve].includes(column));
  if (unused.length > 0)
    warn(`these columns were ignored: ${listOf(unused.map((column) => quote(grid.heading(column))))}`);
  grid.learnNumbers([quantity, reserve].filter((column) => column !== undefined));

  const placeOf = new Map<string, string>();
  const items = grid.rows.map((row) => {
    const name = grid.name(row, grid.nameColumn);
    const earlier = placeOf.get(folded(name));
    if (earlier)
      grid.refuse(
        row,
        grid.nameColumn,
        `${quote(name)} is also on ${earlier}. Give identical lots one row and a quantity`,
      );
    placeOf.set(folded(name), grid.place(row));
    const stated = quantity === undefined ? undefined : readQuantity(grid, row, quantity);
    const text =
      description !== undefined && grid.at(row, description, (cell) => validate(itemSchema.shape.description, cell));
    const units = grid.at(row, quantity ?? grid.nameColumn, () => supply.of(name, stated));
    const price = reserve === undefined ? undefined : grid.amount(row, reserve);
    return {
      name,
      ...(price !== undefined && { reserve: price }),
      ...(text && { description: text }),
      ...(units !== undefined && { quantity: units }),
    };
  });
  return { items, bidders: [] };
}

/** The lots alone, one to a row. The bidders join later. */
export const catalogue: Format<"catalogue"> = {
  name: "catalogue",
  title: "catalogue",
  read(source) {
    const grid = findGrid(source);
    return grid && source.checkTable(readCatalogue(grid, source));
  },
};
