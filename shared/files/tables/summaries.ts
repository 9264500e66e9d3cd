import { sum } from "../../bundles/bundles.js";

/** A summary is often shown rounded to cents. */
const near = (a: number, b: number): boolean => Math.abs(a - b) <= 0.0051 + 1e-12 * a;

/** Of the positive amounts at one place of all the lines. */
interface Tally {
  total: number;
  count: number;
  /** The two largest, and the two smallest. */
  high: number[];
  low: number[];
}

/** What the other lines come to there, as each kind of summary. */
const SUMMARIES: [name: string, of: (tally: Tally, own: number, lines: number) => number[]][] = [
  ["sum", ({ total }, own) => [total - own]],
  ["maximum", ({ high }, own) => [high[Number(high[0] === own)] ?? 0]],
  ["minimum", ({ low }, own) => [low[Number(low[0] === own)] ?? 0]],
  ["average", ({ total, count }, own, lines) => [count - 1, lines - 1].map((parts) => (total - own) / parts)],
];

function tallyOf(amounts: readonly number[]): Tally {
  const positive = amounts.filter((amount) => amount > 0).sort((a, b) => a - b);
  return {
    total: sum(positive),
    count: positive.length,
    high: positive.slice(-2).reverse(),
    low: positive.slice(0, 2),
  };
}

/**
 * By line, which may be a row or a column: what it is of all the others, such as "sum", if that is more than chance.
 * Where `isHinted`, its name says so too, and less evidence will do.
 */
export function summariesAmong(
  lines: readonly (readonly number[])[],
  isHinted: (line: number) => boolean,
): Map<number, string> {
  const found = new Map<number, string>();
  const tallies = (lines[0] ?? []).map((_, at) => tallyOf(lines.map((line) => line[at])));
  // Made-up figures such as 10, 20 and 30 add up by chance.
  const isLadder = tallies.every(
    ({ count, low, high }) => count === 3 && low[1] === 2 * low[0] && high[0] === 3 * low[0],
  );
  lines.forEach((line, index) => {
    const evidence = line.filter((own, at) => own > 0 && tallies[at].count > 2).length;
    const [isLast, hinted] = [index === lines.length - 1, isHinted(index)];
    // Bidders who agree, and lots that are alike, equal the maximum of the others too.
    const hasTwin = (): boolean =>
      lines.some((other) => other !== line && other.every((each, at) => each === line[at]));
    const isLikely = (name: string): boolean => {
      if (hinted) return line.some((own) => own > 0);
      if (name === "sum")
        return (evidence > 1 && !isLadder) || (evidence === 1 && isLast && tallies.some(({ count }) => count > 3));
      return evidence > 1 && (isLast || (index === 0 && name !== "average")) && !hasTwin();
    };
    const summary = SUMMARIES.find(
      ([name, of]) =>
        line.every((own, at) => of(tallies[at], own, lines.length).some((each) => near(own, each || 0))) &&
        isLikely(name),
    );
    if (summary) found.set(index, summary[0]);
  });
  return found;
}
