import { invalidInput } from "../../basics/errors.js";
import { listOf, quote } from "../../basics/text.js";
import type { Warn } from "../decode.js";
import { columnKey, rowKey } from "./corrections.js";
import type { Grid } from "./grid.js";
import type { ColumnRole, Doubt, Reading, RowRole, Verdict } from "./roles.js";
import type { Row } from "./table.js";

const SHOWN = { ordinary: 6, special: 30, columns: 200 };

const roleIn = <Role>(verdict: Verdict<Role>): { role: Role } | { question: string } =>
  typeof verdict === "string" ? { role: verdict } : { question: (verdict as Doubt<Role>).question };

/** Which role each column and row of a table has. The user's word comes first, and then whatever is said first. */
export class Casting {
  private readonly columns = new Map<number, Verdict<ColumnRole>>();
  private readonly rows = new Map<Row, Verdict<RowRole>>();
  private all: Row[] = [];
  private nameOf: (row: Row) => string = () => "";

  constructor(
    private readonly grid: Grid,
    private readonly warn: Warn,
  ) {}

  /** Call it once the grid has all its rows. From then on it holds only the ordinary ones. */
  begin(nameOf: (row: Row) => string): void {
    const { grid } = this;
    [this.all, this.nameOf] = [grid.rows, nameOf];
    const headings = String(grid.header.cells);
    for (const column of grid.columns) this.castColumn(column, grid.given(column));
    this.castRows((row) => grid.corrections.ofRow(row, nameOf(row)));
    // A printed list repeats its headings on every page.
    this.castRows((row) => (String(row.cells) === headings ? "ignore" : undefined));
  }

  castColumn(column: number | undefined, verdict: Verdict<ColumnRole> | undefined): void {
    if (column !== undefined && verdict && !this.columns.has(column)) this.columns.set(column, verdict);
  }

  castColumns(verdictOn: (column: number) => Verdict<ColumnRole> | undefined): void {
    for (const column of this.uncast) this.castColumn(column, verdictOn(column));
  }

  /** `verdictOn` sees the ordinary rows, with their places among them. */
  castRows(verdictOn: (row: Row, at: number) => Verdict<RowRole> | undefined): void {
    const { grid, rows } = this;
    grid.rows.forEach((row, at) => {
      const verdict = rows.has(row) ? undefined : verdictOn(row, at);
      if (verdict) rows.set(row, verdict);
    });
    const ordinary = grid.rows.filter((row) => (rows.get(row) ?? "data") === "data");
    if (ordinary.length < grid.rows.length) grid.keep(ordinary);
  }

  /** Leaves a row out, and says why. */
  leaveOut(row: Row, why: string): "ignore" {
    this.warn(`${this.grid.place(row)}: ${quote(this.nameOf(row))} was taken for ${why}, and ignored`);
    return "ignore";
  }

  get uncast(): number[] {
    return this.grid.columns.filter((column) => !this.columns.has(column));
  }

  columnsOf(role: ColumnRole): number[] {
    return this.grid.columns.filter((column) => this.columns.get(column) === role);
  }

  /** The one column with this role, if there is one. */
  column(role: ColumnRole): number | undefined {
    const { grid } = this;
    const [column, second] = this.columnsOf(role);
    if (second !== undefined)
      grid.refuse(grid.header, second, `${quote(grid.heading(second))} repeats column ${column + 1}`);
    return column;
  }

  row(role: RowRole): Row | undefined {
    const [row, second] = this.all.filter((each) => this.rows.get(each) === role);
    if (second) throw invalidInput(`${this.grid.place(second)}: the ${role} row is also on ${this.grid.place(row)}`);
    return row;
  }

  /** Refuses a role that the layout has no use for, and asks the first open question. */
  settle(title: string, roles: readonly (ColumnRole | `${RowRole} row`)[]): void {
    const { grid } = this;
    grid.corrections.checkAllUsed([...grid.header.cells, ...this.all.slice(0, 500).map(this.nameOf)]);
    const ask = (name: string, { question, options }: Doubt<string>): string =>
      `${question} Say so with ${options.map((role) => `--role "${name}=${role}"`).join(" or ")}`;
    const handle = (text: string, others: readonly string[], key: string): string =>
      /^[^"$`\\!=\p{C}]{1,40}$/u.test(text) && others.filter((other) => other === text).length === 1 ? text : key;
    for (const [row, verdict] of [...this.rows].sort(([a], [b]) => a.line - b.line)) {
      if (typeof verdict !== "string") {
        const name = handle(this.nameOf(row), [...this.all.map(this.nameOf), ...grid.header.cells], rowKey(row));
        throw invalidInput(`${grid.place(row)}: ${ask(name, verdict)}`);
      }
      if (verdict !== "data" && verdict !== "ignore" && !roles.includes(`${verdict} row`))
        throw invalidInput(`${grid.place(row)}: a ${title} cannot have a row with the role ${verdict}`);
    }
    for (const column of grid.columns) {
      const verdict = this.columns.get(column) ?? "ignore";
      if (typeof verdict !== "string")
        grid.refuse(
          grid.header,
          column,
          ask(handle(grid.heading(column), grid.header.cells, columnKey(column)), verdict),
        );
      else if (verdict !== "ignore" && !roles.includes(verdict))
        grid.refuse(grid.header, column, `a ${title} cannot have a column with the role ${verdict}`);
    }
    const ignored = grid.columns.filter(
      (column) => (this.columns.get(column) ?? "ignore") === "ignore" && !grid.given(column),
    );
    if (ignored.length > 0)
      this.warn(
        `these columns were ignored: ${listOf(
          ignored.map((column) => quote(grid.heading(column))),
          30,
        )}`,
      );
  }

  get reading(): Reading {
    const { grid } = this;
    const verdictOn = (column: number): Verdict<ColumnRole> => this.columns.get(column) ?? "ignore";
    const columns = grid.columns.filter(
      (column, at) => at < SHOWN.columns || !["lot", "supplier"].includes(String(verdictOn(column))),
    );
    const special = this.all.filter((row) => this.rows.has(row));
    const asked = special.filter((row) => typeof this.rows.get(row) !== "string");
    const shown = new Set([
      ...[asked, special].flatMap((rows) => rows.slice(0, SHOWN.special)),
      ...grid.rows.slice(0, SHOWN.ordinary),
      ...grid.rows.slice(-2),
    ]);
    const entry = (row: Row, verdict: Verdict<RowRole>): Reading["rows"][number] => ({
      key: rowKey(row),
      cells: columns.map((column) => grid.cell(row, column)),
      ...roleIn(verdict),
    });
    return {
      columns: columns.map((column) => ({
        key: columnKey(column),
        heading: grid.heading(column),
        ...roleIn(verdictOn(column)),
      })),
      rows: [
        ...grid.above.slice(-SHOWN.ordinary).map((row) => entry(row, "ignore")),
        entry(grid.header, "header"),
        ...this.all.filter((row) => shown.has(row)).map((row) => entry(row, this.rows.get(row) ?? "data")),
      ],
      rowCount: this.all.length,
    };
  }
}
