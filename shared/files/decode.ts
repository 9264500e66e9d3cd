import { invalidInput, LotwiseError } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { type CodePages, readCodePage } from "./encodings/code-page.js";
import { decodeAs } from "./encodings/decode-as.js";
import { isMostlyUtf8, mendUtf8 } from "./encodings/stray-bytes.js";

export interface ReadOptions {
  /** A WHATWG encoding label, for a file that is not Unicode. */
  encoding?: string;
  /** The decimal mark of a sheet, where its numbers leave that open. */
  decimal?: "point" | "comma";
  /** By lot, how many units it has, for a table or a SATS export that does not say. */
  supply?: Readonly<Record<string, number>>;
  /** What columns and rows of a table are, by heading, by name, or as "column 3" and "row 5". docs/tables.md lists the roles. */
  roles?: Readonly<Record<string, string>>;
  /** The sheet of a workbook. */
  sheet?: string;
  /** A table holds a buyer's lots and her suppliers' quotes. */
  buy?: boolean;
}

type DecodeOptions = ReadOptions & CodePages;

export type Warn = (warning: string) => void;

export function isZip([first, second, third]: Uint8Array): boolean {
  return first === 0x50 && second === 0x4b && third === 3;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (isZip(bytes)) throw invalidInput("this is a workbook or a ZIP archive, not text");
  if (first === 0xd0 && second === 0xcf && third === 0x11) {
    throw invalidInput(
      "this is an .xls workbook, or one with a password. Save the sheet as CSV, or as .xlsx with no password",
    );
  }
  if ((third === 0 && fourth === 0) || (first === 0 && second === 0)) {
    throw invalidInput("this is UTF-32 or not text at all. Save it as UTF-8");
  }
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return undefined;
}

function decodeBytes(bytes: Uint8Array, { encoding, ...pages }: DecodeOptions, warn: Warn): string {
  const marked = markedEncoding(bytes);
  const known = marked ?? encoding;
  const text = decodeAs(known ?? "utf-8", bytes, pages.Decoder);
  if (text !== undefined) return text;
  if (known && marked !== "utf-8") throw invalidInput(`this is not valid ${known} text`);
  if (bytes.includes(0)) throw invalidInput("this is not a text file");
  return marked || isMostlyUtf8(bytes) ? mendUtf8(bytes, warn) : readCodePage(bytes, pages, warn);
}

export function checkSize(bytes: number, mostBytes: number): void {
  if (bytes > mostBytes)
    throw new LotwiseError("too-large", `this file is larger than the limit of ${mostBytes / 2 ** 20} MiB`);
}

/** The one place where bytes become text. Line ends become \n. */
export function decodeText(
  content: Uint8Array | string,
  options: DecodeOptions,
  warn: Warn,
  mostBytes: number = LIMITS.fileBytes,
): string {
  checkSize(content.length, mostBytes);
  const text = typeof content === "string" ? content : decodeBytes(content, options, warn);
  if (text.includes("\0")) throw invalidInput("this is not a text file");
  if (text.trim() === "") throw invalidInput("the file is empty");

  const plain = text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
  // Text copied from a chat or a manual often brings its code fence along.
  return /^\s*```/.test(plain) ? plain.replace(/^```\w*$/gm, "") : plain;
}
