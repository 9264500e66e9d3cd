const MOST_WORDS = 500;
const LONGEST_WORD = 200;

/** The first words that are not plain ASCII. Only they say anything of the encoding: the rest of a sheet is figures. */
export function foreignWords(bytes: Uint8Array): Uint8Array[] {
  const words: Uint8Array[] = [];
  let [start, isForeign] = [0, false];
  for (let at = 0; at <= bytes.length && words.length < MOST_WORDS; at++) {
    // No byte below 0x40 is part of a two-byte character.
    if (bytes[at] >= 0x40) isForeign ||= bytes[at] >= 0x80;
    else {
      if (isForeign && at - start <= LONGEST_WORD) words.push(bytes.subarray(start, at));
      [start, isForeign] = [at + 1, false];
    }
  }
  return words;
}

const ALPHABETS = ["Latin", "Cyrillic", "Greek", "Hebrew", "Arabic", "Thai"].map(
  (name) => new RegExp(`\\p{sc=${name}}`, "u"),
);

/** What a wrong encoding makes, and names seldom hold. */
const GARBLE = [
  /[\p{Cc}\p{Co}\p{Cn}\u2500-\u259f\uff61-\uff9f]/u,
  /(?:(?![A-Za-z])\p{sc=Latin}){4}|^(?:(?![A-Za-z])\p{sc=Latin}){2,}$/u,
  /\p{Ll}(?![A-Z])\p{Lu}/u,
  /[¤¦§¨¬¯±¶¸÷†‡ˆ˜‰ƒ¼½¾˘˛ˇ˝˙]\p{L}|\p{L}[¤¦§¨¬¯±¶¸÷†‡ˆ˜‰ƒ¡¿]|\p{L}[£¥¢©®°²³¹‚„‹›«»]\p{L}|^[³¹]\p{L}/u,
  /\p{sc=Hangul}\p{sc=Han}|\p{sc=Han}\p{sc=Hangul}/u,
  /[a-z][\p{sc=Han}\p{sc=Hangul}]|[\p{sc=Han}\p{sc=Hangul}][a-z]/u,
  /^\p{M}/u,
];

export function looksGarbled(word: string): boolean {
  return GARBLE.some((sign) => sign.test(word)) || ALPHABETS.filter((letter) => letter.test(word)).length > 1;
}
