import { quote } from "../../basics/text.js";
import { groupBy } from "../../bundles/bundles.js";
import { isNoBid } from "./cell-values.js";
import { folded } from "./headings.js";
import type { Staged } from "./layout.js";
import { labelOf } from "./naming.js";
import { doubt, type RowRole, type Verdict } from "./roles.js";
import type { Row } from "./table.js";

const WITHDRAWN = /cancel|withdr|retract|void|refund|delet|reject|invalid|spam|^false$/i;

/** A survey's previews are left out. A row that is unfinished or withdrawn is the user's to judge. */
export function castByStatus({ grid, casting }: Staged): void {
  const columns = casting.columnsOf("status");
  casting.castRows((row) => {
    const cells = columns.map((column) => grid.cell(row, column));
    if (cells.some((cell) => /^survey (preview|test)$/i.test(cell)))
      return casting.leaveOut(row, "a preview of the form");
    const at = cells.findIndex(
      (cell, each) => WITHDRAWN.test(cell) || (cell === "0" && /finished/i.test(grid.heading(columns[each]))),
    );
    return at < 0
      ? undefined
      : doubt(`${quote(grid.heading(columns[at]))} is ${quote(cells[at])}: does this bid stand?`, "data", "ignore");
  });
}

/** A moment as a number that sorts, with the day or the month first; NaN if it cannot be so. */
function momentOf(text: string, dayFirst: boolean): number {
  const [, a, b, c, hour = "0", minute = "0", second = "0", half = ""] =
    /^(\d+)[-/.](\d+)[-/.](\d+)(?:,?[T ] ?(\d+):(\d+)(?::(\d+))?[\d.]* ?([ap](?=\.?m))?)?/i.exec(text) ?? [];
  const [year, month, day] = (a?.length === 4 ? [a, b, c] : dayFirst ? [c, b, a] : [c, a, b]).map(Number);
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return month <= 12 ? Date.UTC(year, month - 1, day, hours, Number(minute), Number(second)) : Number.NaN;
}

/** Finds the last sent of some rows, unless the times leave that open. */
function lastSent(rows: readonly Row[], timeOf: (row: Row) => string): (some: readonly Row[]) => Row | undefined {
  const orders = [true, false]
    .map((dayFirst) => new Map(rows.map((row) => [row, momentOf(timeOf(row), dayFirst)])))
    .filter((moments) => ![...moments.values()].some(Number.isNaN));
  // A form appends its answers, which tells 2/5 from 5/2.
  const appended = orders.filter((moments) =>
    [...moments.values()].every((each, at, all) => at === 0 || each >= all[at - 1]),
  );
  return (some) => {
    const lasts = (appended.length > 0 ? appended : orders).map((moments) =>
      some.reduce((last, row) => ((moments.get(row) ?? 0) >= (moments.get(last) ?? 0) ? row : last)),
    );
    return lasts.every((row) => row === lasts[0]) ? lasts[0] : undefined;
  };
}

/** In a form's export, a person's last answer takes the place of her earlier ones, where it plainly does. */
export function castSecondSubmissions({ grid, casting, naming }: Staged, lots: readonly number[]): void {
  const time = casting.column("time");
  if (time === undefined) return;
  const identity = [...casting.columnsOf("email"), ...casting.columnsOf("bidder-number")];
  const lastOf = lastSent(grid.rows, (row) => grid.cell(row, time));
  const verdicts = new Map<Row, () => Verdict<RowRole>>();
  for (const [name, rows] of groupBy(grid.rows, (row) => folded(labelOf(grid, naming, row)))) {
    const differ = (column: number): boolean =>
      new Set(rows.map((row) => folded(grid.cell(row, column))).filter(Boolean)).size > 1;
    // Namesakes are refused when the rows are read.
    if (rows.length < 2 || name === "" || identity.some(differ)) continue;
    const last = lastOf(rows);
    const who = quote(labelOf(grid, naming, rows[0]));
    for (const row of rows.filter((each) => each !== (last ?? rows.at(-1)))) {
      const dropped = last && lots.find((lot) => !isNoBid(grid.cell(row, lot)) && grid.cell(last, lot) === "");
      verdicts.set(row, () => {
        if (!last)
          return doubt(
            `${who} answered more than once, and the times do not say when. Is this answer replaced?`,
            "ignore",
          );
        if (dropped === undefined) return casting.leaveOut(row, `an answer that ${grid.place(last)} replaces`);
        const lot = quote(grid.heading(dropped));
        return doubt(
          `${who} answered again on ${grid.place(last)}, without this bid on ${lot}. If both count, join them in one row. Is this answer replaced?`,
          "ignore",
        );
      });
    }
  }
  casting.castRows((row) => verdicts.get(row)?.());
}
