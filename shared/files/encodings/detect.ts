import { chardet } from "jschardet";

const WESTERN = "Windows-1252";
/** What spreadsheets save in: the detector's name for each, and one that `TextDecoder` knows. */
const ENCODINGS = new Map([
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => [`cp${page}`, `Windows-${page}`] as const),
  ["cp874", "Windows-874"],
  ["cp866", "IBM866"],
  ["koi8-r", "KOI8-R"],
  ["mac-roman", "Macintosh"],
  ["cp932", "Shift_JIS"],
  ["euc_jis_2004", "EUC-JP"],
  ["gb18030", "GB18030"],
  ["big5hkscs", "Big5"],
  ["cp949", "EUC-KR"],
]);
/** A few names are thin evidence, so the commonest code page gets a head start, and the rarest a handicap. */
const WEIGHTS: Record<string, number | undefined> = { [WESTERN]: 1.5, Macintosh: 0.5, "EUC-JP": 0.7 };

export function rankEncodings(words: readonly Uint8Array[]): string[] {
  const sample = Uint8Array.from(words.flatMap((word) => [...word, 0x20]));
  const options = { includeEncodings: ENCODINGS.keys(), compatNames: false, ignoreThreshold: true };
  const ranked = chardet
    .detectAll(sample, options)
    .flatMap(({ encoding, confidence }) => {
      const label = ENCODINGS.get(encoding ?? "");
      return label ? { label, score: confidence * (WEIGHTS[label] ?? 1) } : [];
    })
    .sort((a, b) => b.score - a.score);
  // The detector rules Shift-JIS out for words that are all in katakana.
  return [...new Set([...ranked.map(({ label }) => label), WESTERN, "Shift_JIS"])];
}
