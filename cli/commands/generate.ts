import { Argument, type Command } from "commander";
import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { FIELD_MARKETS, generateMarket, MARKET_TYPES, type MarketShape } from "../../shared/markets/generate.js";
import { PAPER_EXAMPLES, type PaperExampleName, paperExample } from "../../shared/markets/paper.js";
import { isSatsModel, SATS_MODELS, type SatsModel } from "../../shared/markets/sats.js";
import type { Market } from "../../shared/protocol/market.js";
import { checkOutputs, writeText } from "../files.js";
import { fraction, wholeNumber } from "../flag-values.js";
import { note } from "../terminal.js";

interface GenerateOptions {
  bidders?: number;
  items?: number;
  size?: number;
  common?: number;
  seed: string;
  out?: string;
}

const TYPES_HELP = `
Random markets, sized by --bidders and --items:
  additive, unit-demand, ranked, budget-additive, coverage, xos, set-cover, xor, sum
  mixed          each of those types in turn
  or             packages that can be won together, within a budget
  regions        xor bids on patches of a grid, with complements
  agreed         bidders who want every lot, and agree on which are better
  identical      lots that nobody tells apart
  single-bids    one package for each bidder

Sales as people hold them, for --mechanism exact:
  gala           lots with reserves, and guests with budgets
  timetable      courses with many seats, and students who want four
  rooms          hours in a row, in any of three rooms
  slots          pairs of airport slots for flights that can move
  draft          teams with equal budgets, who all value every player
  bulk           one lot of --items permits
  dealers        bids on every car and on many pairs, up to a capacity

Tenders:
  freight        loads on lanes, with round trips and fleets
  meals          packages of districts, one to each caterer
  supplies       parts in bands of volume, each from two sources

The models of the Spectrum Auction Test Suite, with 18 lots. A --seed gives SATS's own instance:
  gsvm           7 bidders, for whom any lots are worth more together
  lsvm           6 bidders, for whom neighbouring lots are worth more together

The paper's examples, sized by --size:
  clique         §1.3: n bidders on the edges of a clique with 2n vertices
  one-step-trap  §2.1: n bidders on n groups of n items
  two-step-trap  §3.1: two bidders on 2m items`;

/** One line to a bidder, so that a large market stays small and can be read. */
function fileText({ items, bidders, ...terms }: Market): string {
  const short = items.map(({ reserve, ...item }) =>
    reserve === 0 && Object.keys(item).length === 1 ? item.name : { ...item, ...(reserve && { reserve }) },
  );
  const fields = Object.entries({ ...terms, items: short }).map(
    ([field, value]) => `  "${field}": ${JSON.stringify(value)},\n`,
  );
  const rows = bidders.map((bidder) => `    ${JSON.stringify(bidder)}`).join(",\n");
  return `{\n${fields.join("")}  "bidders": [\n${rows}\n  ]\n}\n`;
}

function isPaperExample(type: string): type is PaperExampleName {
  return PAPER_EXAMPLES.some((name) => name === type);
}

type Kind = MarketShape["type"] | SatsModel | PaperExampleName;

function marketOf(type: Kind, { bidders, items, size, seed, common }: GenerateOptions): Market {
  if (type !== "bulk" && (items ?? 0) > LIMITS.items) throw invalidInput(`--items can be at most ${LIMITS.items}`);
  if (isSatsModel(type)) {
    if ((bidders ?? items ?? size ?? common) !== undefined)
      note(`warning: ${type} has a fixed size, and takes only --seed`);
    return generateMarket({ type, seed });
  }
  if (isPaperExample(type) ? (bidders ?? items ?? common) : size)
    note(`warning: ${type} is sized by ${isPaperExample(type) ? "--size" : "--bidders and --items"} alone`);
  return isPaperExample(type)
    ? paperExample(type, size ?? 3).market
    : generateMarket({ type, bidders: bidders ?? 5, items: items ?? 10, seed, common });
}

function generate(type: Kind, options: GenerateOptions): void {
  const { out } = options;
  checkOutputs([out]);
  const market = marketOf(type, options);
  const text = fileText(market);
  if (text.length > LIMITS.fileBytes)
    throw new LotwiseError("too-large", "this market would be larger than the limit for a file");
  if (out) writeText(out, text);
  else process.stdout.write(text);
}

export function define(command: Command): void {
  command
    .description("write a seeded market, a SATS instance, or one of the paper's examples")
    .addArgument(
      new Argument("<type>", "see below").choices([
        ...MARKET_TYPES,
        ...FIELD_MARKETS,
        ...SATS_MODELS,
        ...PAPER_EXAMPLES,
      ]),
    )
    .option("--bidders <count>", "(default: 5)", wholeNumber(0, LIMITS.bidders))
    .option("--items <count>", "(default: 10)", wholeNumber(1, LIMITS.units))
    .option("--common <part>", "from 0, private values, to 1, the same for all (default: 0; agreed: 0.95)", fraction(1))
    .option("--size <number>", "the paper's n or m (default: 3)", wholeNumber(1, 40))
    .option("--seed <seed>", "another seed gives another market", "1")
    .option("--out <file>", "write there, not to standard output")
    .addHelpText("after", TYPES_HELP)
    .action(generate);
}
