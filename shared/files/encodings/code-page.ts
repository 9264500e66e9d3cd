import { invalidInput } from "../../basics/errors.js";
import { quote } from "../../basics/text.js";
import { type Decoder, decodeAs } from "./decode-as.js";
import { foreignWords, looksGarbled } from "./words.js";

/** The encodings that these words may be in, the likeliest first. */
export type RankEncodings = (words: readonly Uint8Array[]) => string[];

/** Without these, the only code page that is tried is Windows-1252. */
export interface CodePages {
  rankEncodings?: RankEncodings;
  Decoder?: Decoder;
}

/** Reads text that is not Unicode, in the likeliest of the encodings that garble the fewest words. */
export function readCodePage(
  bytes: Uint8Array,
  { rankEncodings, Decoder }: CodePages,
  warn: (warning: string) => void,
): string {
  const words = foreignWords(bytes);
  const readings = (rankEncodings?.(words) ?? ["Windows-1252"]).flatMap((encoding) => {
    const texts = words.map((word) => decodeAs(encoding, word, Decoder));
    if (!texts.every((text) => text !== undefined)) return [];
    return {
      encoding,
      example: texts.find((text) => /\p{L}/u.test(text)) ?? texts[0] ?? "",
      garbled: texts.filter(looksGarbled).length,
    };
  });
  // In a long file, a few odd words are no reason to overrule the ranking.
  const doubt = ({ garbled }: { garbled: number }): number => Math.max(0, garbled - words.length / 10);
  for (const { encoding, example, garbled } of readings.sort((a, b) => doubt(a) - doubt(b))) {
    const text = garbled * 2 <= words.length ? decodeAs(encoding, bytes, Decoder) : undefined;
    if (text === undefined) continue;
    warn(
      `the file is not UTF-8, so it was read as ${encoding}. If ${quote(example)} looks wrong, save it as UTF-8 or give --encoding`,
    );
    return text;
  }
  throw invalidInput("the file is not UTF-8, and its encoding could not be told. Save it as UTF-8 or give --encoding");
}
