import { searchKey } from "../../../shared/basics/text.js";
import { lotKey } from "../../../shared/files/tables/headings.js";
import { type Item, numberOf } from "../../../shared/protocol/market.js";

const wordsOf = (text: string): string => (searchKey(text).match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");

/**
 * The lot that a photo's file is named for: `Kayak.jpg`, `07.jpg` or `lot 7 - kayak.jpg`. None where that is in doubt,
 * as for `IMG_0007.jpg`, or a number and a name of different lots.
 */
export function lotNamedBy(fileName: string, items: readonly Item[]): number | undefined {
  const stem = wordsOf(fileName.replace(/\.\w+$/, ""));
  const only = (fits: (lot: Item, item: number) => boolean): number | undefined => {
    const found = [...items.keys()].filter((item) => fits(items[item], item));
    return found.length === 1 ? found[0] : undefined;
  };
  const named = (words: string): number | undefined => only(({ name }) => words !== "" && wordsOf(name) === words);
  const numbered = (words: string): number | undefined =>
    only((lot, item) => lotKey(wordsOf(numberOf(lot, item))) === lotKey(words));
  const [, number, rest] = /^((?:lot ?)?\d+[a-z]?) (.*\p{L}.*)$/u.exec(stem) ?? [];
  const byNumber = number === undefined ? undefined : numbered(number);
  const agrees = byNumber !== undefined && (named(rest) ?? byNumber) === byNumber;
  return named(stem) ?? numbered(stem) ?? (agrees ? byNumber : undefined);
}
