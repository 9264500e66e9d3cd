import { invalidInput } from "../../basics/errors.js";
import { didYouMean, quote } from "../../basics/text.js";
import { folded } from "./headings.js";
import { COLUMN_ROLES, type ColumnRole, ROW_ROLES, type RowRole } from "./roles.js";
import type { Row } from "./table.js";

export const columnKey = (column: number): string => `column ${column + 1}`;
export const rowKey = ({ line }: Row): string => `row ${line}`;

/** A heading says more plainly what the row holds than "data" does. */
const ORDINARY = ["bidder", "lot", "bid"];

/** The roles that the user has given, by a column's heading, a row's name, "column 3" or "row 5". */
export class Corrections {
  private readonly given: Map<string, { key: string; role: string }>;
  private readonly used = new Set<string>();

  constructor(roles: Readonly<Record<string, string>> = {}) {
    const known = [...new Set([COLUMN_ROLES, ROW_ROLES].flatMap(Object.keys))];
    this.given = new Map(
      Object.entries(roles).map(([key, written]) => {
        const role = folded(String(written)).replaceAll(" ", "-");
        if (!known.includes(role))
          throw invalidInput(
            `${quote(role)} is not a role.${didYouMean(role, known)} The roles are ${known.join(", ")}`,
          );
        return [folded(key).replace(/^line (?=\d+$)/, "row "), { key, role }];
      }),
    );
  }

  ofColumn(column: number, heading: string): ColumnRole | undefined {
    return this.take([columnKey(column), heading], Object.keys(COLUMN_ROLES), "column") as ColumnRole | undefined;
  }

  ofRow(row: Row, name = ""): RowRole | undefined {
    const role = this.take([rowKey(row), name], [...Object.keys(ROW_ROLES), ...ORDINARY], "row");
    return role && ORDINARY.includes(role) ? "data" : (role as RowRole | undefined);
  }

  /** A correction is never passed over. */
  checkAllUsed(names: Iterable<string> = []): void {
    const stray = [...this.given].find(([key]) => !this.used.has(key))?.[1];
    if (stray)
      throw invalidInput(
        `--role names ${quote(stray.key)}, and the file has no such column or row.${didYouMean(stray.key, names)}`,
      );
  }

  private take(names: readonly string[], allowed: readonly string[], noun: string): string | undefined {
    if (this.given.size === 0) return undefined;
    const keys = names.map(folded).filter((key) => this.given.has(key));
    for (const key of keys) this.used.add(key);
    const found = this.given.get(keys[0]);
    if (found && !allowed.includes(found.role))
      throw invalidInput(`${quote(found.key)} is a ${noun}, so its role cannot be ${found.role}`);
    return found?.role;
  }
}
