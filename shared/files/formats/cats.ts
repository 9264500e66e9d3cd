import { invalidInput, LotwiseError, within } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import { count, listOf, quote } from "../../basics/text.js";
import { range } from "../../bundles/bundles.js";
import { type AmountStyle, provenMarks, readAmount } from "../../money/amounts.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { ReadOptions, Warn } from "../decode.js";
import { biddersByDummies } from "../dummies.js";
import type { Format } from "../source.js";

interface CatsBid {
  line: number;
  value: number;
  /** Goods and dummies. */
  goods: number[];
}

function looksLikeCats(text: string): boolean {
  return /^[ \t]*goods[ \t]+\d+[ \t]*(%.*)?$/im.test(text);
}

function wholeNumber(word: string | undefined): number {
  if (!/^\d{1,9}$/.test(word ?? ""))
    throw invalidInput(`expected a whole number, and found ${word ? quote(word) : "none"}`);
  return Number(word);
}

/** SATS numbers its dummies from -1 down. */
function goodNumber(word: string): number {
  return /^-[1-9]\d{0,8}$/.test(word) ? Number(word) : wholeNumber(word);
}

function readBid(words: readonly string[], style: AmountStyle): Omit<CatsBid, "line"> {
  if (words.at(-1) !== "#") throw invalidInput("a bid must end with #. Is the file cut short?");
  if (words.length < 3) throw invalidInput("a bid needs its number and its price before the #");
  wholeNumber(words[0]);
  return { value: readAmount(words[1], style), goods: [...new Set(words.slice(2, -1).map(goodNumber))] };
}

function readCats(text: string, options: ReadOptions, warn: Warn): AuctionFile {
  const lines = text.split("\n").map((line) => line.split("%")[0].replace("#", " #").trim().split(/\s+/));
  const marks = provenMarks(lines.map((words) => words[1] ?? ""));
  const decimal = options.decimal ?? (marks.length === 1 ? marks[0] : undefined);
  // Programs write these files, and group no thousands.
  const style: AmountStyle = { markOf: (_, price) => decimal ?? (price.includes(".") ? "point" : undefined) };
  const counts = new Map<string, number>();
  const bids: CatsBid[] = [];
  lines.forEach((words, at) => {
    const keyword = words[0].toLowerCase();
    within(`line ${at + 1}`, () => {
      if (["goods", "bids", "dummy"].includes(keyword)) {
        if (counts.has(keyword)) throw invalidInput(`"${keyword}" is given twice`);
        counts.set(keyword, wholeNumber(words[1]));
      } else if (keyword !== "" && (counts.size > 0 || words.includes("#"))) {
        bids.push({ line: at + 1, ...readBid(words, style) });
      }
    });
  });

  const goods = counts.get("goods") ?? 0;
  if (goods > LIMITS.items)
    throw new LotwiseError("too-large", `an auction can have at most ${LIMITS.items} items, not ${goods}`);
  const declared = counts.get("bids") ?? bids.length;
  if (declared !== bids.length)
    warn(`the file announces ${count(declared, "bid")} and holds ${bids.length}; all of those were read`);
  const end = goods + (counts.get("dummy") ?? Infinity);
  const isReal = (good: number): boolean => good >= 0 && good < goods;
  const forSale = (bid: CatsBid): number[] => bid.goods.filter(isReal);
  const dummies = (bid: CatsBid): number[] => bid.goods.filter((good) => !isReal(good));

  const stray = bids.find((bid) => bid.goods.some((good) => good >= end));
  if (stray)
    warn(`line ${stray.line}: a good is numbered past the ${end} goods and dummies announced; it was read as a dummy`);
  const usable = bids.filter((bid) => forSale(bid).length > 0);
  const empty = bids.find((bid) => forSale(bid).length === 0);
  if (empty) warn(`line ${empty.line}: a bid on no goods was ignored (${bids.length - usable.length} in all)`);

  const { bidders, shared } = biddersByDummies(usable, dummies);
  const nameOf = (good: number): string => `${isReal(good) ? "good" : "dummy"}${good}`;
  const chained = usable.find((bid) => dummies(bid).length > 1);
  if (chained) {
    warn(
      `line ${chained.line}: a bid has several dummies, so the file does not say who made which bid. The best allocation is unaffected, but the payments assume ${count(bidders.length, "bidder")}, each with the bids of one dummy or with a single bid`,
    );
  }
  if (shared.size > 0) {
    warn(
      `dummies that several bidders share are kept as lots, so that each is sold at most once: ${listOf([...shared].map(nameOf))}`,
    );
  }
  const lotsOf = (bid: CatsBid): string[] => bid.goods.filter((good) => isReal(good) || shared.has(good)).map(nameOf);
  return {
    items: [...range(goods), ...shared].map(nameOf),
    bidders: bidders.map((bids, at) => ({
      name: `bidder${at + 1}`,
      valuation: { type: "xor", bids: bids.map((bid) => ({ items: lotsOf(bid), value: bid.value })) },
    })),
  };
}

/** The text format of the Combinatorial Auction Test Suite. */
export const cats: Format<"cats"> = {
  name: "cats",
  title: "CATS file",
  read: ({ text, options, warn, check }) => (looksLikeCats(text) ? check(readCats(text, options, warn)) : undefined),
};
