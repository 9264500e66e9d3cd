import { quote } from "../../basics/text.js";
import { decodeAs, windows1252 } from "./decode-as.js";
import { foreignWords, looksGarbled } from "./words.js";

/** The length of the UTF-8 character that starts here, or 0 if none does. */
function characterLength(bytes: Uint8Array, at: number): number {
  const [first, second] = [bytes[at], bytes[at + 1]];
  if (first < 0x80) return 1;
  if (first < 0xc2 || first > 0xf4) return 0;
  if (second < (first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf)) return 0;
  const length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Whether this is UTF-8 with bytes of something else in it, and not a code page that now and then looks like UTF-8. */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  const words = foreignWords(bytes);
  const sound = words.flatMap((word) => decodeAs("utf-8", word) ?? []).filter((word) => !looksGarbled(word));
  // No code page makes an accented Latin word by chance.
  const isLatin = (word: string): boolean => /[a-z]{2}[À-ž]|[À-ž][a-z]{2}|[A-Z][a-z][À-ž]/.test(word);
  return sound.some(isLatin) || sound.length * 2 > words.length;
}

/** Keeps all that is valid UTF-8, and reads each other byte as Windows-1252, where most of them come from. */
export function mendUtf8(bytes: Uint8Array, warn: (warning: string) => void): string {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const standIns = Array.from({ length: 256 }, (_, byte) =>
    encoder.encode(windows1252(byte).replace(/\p{Cc}/u, "\ufffd")),
  );
  const mended = new Uint8Array(3 * bytes.length);
  let [size, strays, first] = [0, 0, 0];
  for (let at = 0; at < bytes.length; ) {
    const end = at + characterLength(bytes, at);
    if (end > at) while (at < end) mended[size++] = bytes[at++];
    else {
      if (strays++ === 0) first = size;
      for (const byte of standIns[bytes[at++]]) mended[size++] = byte;
    }
  }
  const [before, after] = [mended.subarray(0, first), mended.subarray(first, size)].map((part) => decoder.decode(part));
  const word = `${/[^\s",;]*$/.exec(before.slice(-20))?.[0]}${/^.[^\s",;]{0,20}/.exec(after)?.[0]}`;
  warn(
    `line ${before.split(/\r\n?|\n/).length}: a byte that is not UTF-8 was read as Windows-1252 (${strays} in all). If ${quote(word)} looks wrong, type it again`,
  );
  return before + after;
}
