import { invalidInput, LotwiseError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { quote } from "../text.js";

export interface ReadOptions {
  /** A WHATWG encoding label, for a file that is not Unicode. */
  encoding?: string;
  /** The decimal mark of a sheet, where its numbers leave that open. */
  decimal?: "point" | "comma";
}

export type Warn = (warning: string) => void;

/** Node 20 decodes Windows-1252 as Latin-1, which has control characters in place of these. */
const WINDOWS_1252_FROM_0X80 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function decodeAs(label: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(label, { fatal: true });
  const text = decoder.decode(bytes);
  if (decoder.encoding !== "windows-1252") return text;
  return text.replace(/[\u0080-\u009f]/g, (mark) => WINDOWS_1252_FROM_0X80[mark.charCodeAt(0) - 0x80]);
}

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0x50 && second === 0x4b && third === 3) {
    throw invalidInput("this is a workbook or a ZIP archive, not text. Save the sheet as CSV");
  }
  if (first === 0xd0 && second === 0xcf)
    throw invalidInput("this is an Excel workbook, not text. Save the sheet as CSV");
  if ((third === 0 && fourth === 0) || (first === 0 && second === 0)) {
    throw invalidInput("this is UTF-32 or not text at all. Save it as UTF-8");
  }
  if (first === 0xef && second === 0xbb) return "utf-8";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return undefined;
}

function decodeBytes(bytes: Uint8Array, encoding: string | undefined, warn: Warn): string {
  const known = markedEncoding(bytes) ?? encoding;
  try {
    return decodeAs(known ?? "utf-8", bytes);
  } catch (error) {
    if (error instanceof RangeError) throw invalidInput(`${quote(known ?? "")} is not an encoding that Lotwise knows`);
    if (known) throw invalidInput(`this is not valid ${known} text`);
  }
  const text = decodeAs("windows-1252", bytes);
  const word = /[^\s",;]{0,20}\P{ASCII}[^\s",;]{0,20}/u.exec(text)?.[0] ?? "";
  warn(
    `the file is not UTF-8, so it was read as Windows-1252. If ${quote(word)} looks wrong, save it as UTF-8 or give --encoding`,
  );
  return text;
}

export function checkSize(bytes: number, mostBytes: number): void {
  if (bytes > mostBytes)
    throw new LotwiseError("too-large", `this file is larger than the limit of ${mostBytes / 2 ** 20} MiB`);
}

/** The one place where bytes become text. Line ends become \n. */
export function decodeText(
  content: Uint8Array | string,
  { encoding }: ReadOptions,
  warn: Warn,
  mostBytes: number = LIMITS.fileBytes,
): string {
  checkSize(content.length, mostBytes);
  const text = typeof content === "string" ? content : decodeBytes(content, encoding, warn);
  if (text.includes("\0")) throw invalidInput("this is not a text file");
  if (text.trim() === "") throw invalidInput("the file is empty");

  const plain = text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
  // Text copied from a chat or a manual often brings its code fence along.
  return /^\s*```/.test(plain) ? plain.replace(/^```\w*$/gm, "") : plain;
}
