import { printable } from "../shared/basics/text.js";
import { largest } from "../shared/bundles/bundles.js";

const CLEAR_LINE = "\r\x1b[K";
const TERMINAL_INTERVAL_MS = 80;
/** In a log or a pipe, a long run gets a plain line now and then. */
const LOG_INTERVAL_MS = 10_000;

let progressShown = false;
let progressAt = performance.now();

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** `describe` is called only when a line is due. */
export function showProgress(describe: () => string): void {
  const { isTTY, columns } = process.stderr;
  if (performance.now() - progressAt < (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
  progressAt = performance.now();
  progressShown = isTTY;
  process.stderr.write(
    isTTY ? CLEAR_LINE + printable(describe()).slice(0, (columns || 80) - 1) : `${printable(describe())}\n`,
  );
}

/** One line for the user, on standard error. */
export function note(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

export function print(...lines: string[]): void {
  clearProgress();
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

export function printJson(document: unknown): void {
  clearProgress();
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}

/** Breaks a paragraph to fit a terminal. */
export function wrap(text: string, indent = ""): string[] {
  const width = Math.min(process.stdout.columns || 100, 100) - indent.length;
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines[lines.length - 1];
    if (line && line.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lines.map((line) => indent + line);
}

/** Columns of figures are set to the right, and all others to the left. */
export function tableLines(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const widthOf = (text: string): number =>
    [...text].length +
    (text.match(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{Emoji_Presentation}]/gu)?.length ?? 0);
  const widths = header.map((_, column) => largest([header, ...rows].map((row) => widthOf(row[column]))));
  const figures = header.map((_, column) => column > 0 && rows.every((row) => /^[-\d.,±×%?\s]*$/.test(row[column])));
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - widthOf(cell));
    return figures[column] ? padding + cell : cell + padding;
  };
  const rule = header.map((heading, column) =>
    "-".repeat(column === header.length - 1 && !figures[column] ? heading.length : widths[column]),
  );
  return [header, rule, ...rows].map((row) => row.map(pad).join("  ").trimEnd());
}
