import type { JSX } from "preact";
import { count } from "../../../shared/basics/text.js";
import { COLUMN_ROLES, type Reading, ROW_ROLES } from "../../../shared/files/tables/roles.js";
import { Scroll } from "../common/layout.js";

const SALE_ONLY = [
  "lot",
  "bidder",
  "first-name",
  "last-name",
  "email",
  "bidder-number",
  "time",
  "supply",
  "reserve",
  "bid",
  "unit-bid",
  "budget",
  "most-items",
  "status",
];
const TENDER_ONLY = ["supplier", "ceiling"];

function RoleSelect(props: {
  label: string;
  role?: string;
  titles: [string, string][];
  onChange(role: string): void;
}): JSX.Element {
  return (
    <select
      aria-label={props.label}
      aria-invalid={props.role ? undefined : true}
      value={props.role ?? ""}
      onChange={(event) => props.onChange(event.currentTarget.value)}
    >
      {!props.role && <option value="">What is this?</option>}
      {props.titles.map(([role, title]) => (
        <option key={role} value={role}>
          {title}
        </option>
      ))}
    </select>
  );
}

/** The table as it was taken, with the role of each column and row for the host to change. */
export function TablePreview({
  reading,
  buy,
  onRole,
}: {
  reading: Reading;
  buy?: boolean;
  onRole(key: string, role: string): void;
}): JSX.Element {
  const { columns, rows, rowCount } = reading;
  const ofColumns = Object.entries(COLUMN_ROLES).filter(([role]) => !(buy ? SALE_ONLY : TENDER_ONLY).includes(role));
  const ofRows = Object.entries(ROW_ROLES).filter(([role]) => !buy || (role !== "reserve" && role !== "quantity"));
  const header = rows.findIndex(({ role }) => role === "header");
  const unseen = rowCount - (rows.length - header - 1);
  return (
    <div class="stack tight">
      <h3>How the table was read</h3>
      <p class="muted small">
        Change whatever was taken for something that it is not.{" "}
        {unseen > 0 && `${count(unseen, "more row is", "more rows are")} not shown.`}
      </p>
      <Scroll label="The table as it was read">
        <table class="preview" aria-label="Roles of the columns and rows">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {columns.map(({ key, heading, role }) => (
                <td key={key}>
                  <RoleSelect
                    label={`Role of ${heading || key}`}
                    role={role}
                    titles={ofColumns}
                    onChange={(chosen) => onRole(key, chosen)}
                  />
                </td>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ key, cells, role }) => (
              <tr key={key} class={`as-${role}`}>
                <th scope="row">
                  {role === "header" ? (
                    ROW_ROLES.header
                  ) : (
                    <RoleSelect
                      label={`Role of ${key}`}
                      role={role}
                      titles={ofRows}
                      onChange={(chosen) => onRole(key, chosen)}
                    />
                  )}
                </th>
                {cells.map((cell, at) => (
                  <td key={columns[at].key} class={`as-${columns[at].role}`}>
                    {cell.length > 40 ? `${cell.slice(0, 40)}…` : cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroll>
    </div>
  );
}
