/** What a column can be taken for, as the flag names it and as the page explains it. */
export const COLUMN_ROLES = {
  lot: "A lot, with the bids on it",
  supplier: "A supplier, with her prices",
  bidder: "The bidder's name",
  "first-name": "Her first name",
  "last-name": "Her last name",
  email: "Her email address",
  "bidder-number": "Her number",
  time: "When the row was sent",
  item: "The lot's name",
  "lot-number": "The lot's number",
  description: "The lot's description",
  category: "The lot's category",
  quantity: "A quantity",
  supply: "Units available, in a log",
  reserve: "The reserve",
  ceiling: "The ceiling",
  bid: "The amount bid",
  "unit-bid": "The amount bid for each unit",
  budget: "Her limit on money",
  "most-items": "Her limit on lots",
  status: "Whether the bid stands",
  ignore: "Left out",
} as const;

export const ROW_ROLES = {
  data: "An ordinary row",
  header: "The headings",
  reserve: "The lots' reserves",
  quantity: "The lots' quantities",
  ignore: "Left out",
} as const;

export type ColumnRole = keyof typeof COLUMN_ROLES;
export type RowRole = keyof typeof ROW_ROLES;

/** Only the user can tell which of `options` is meant. */
export interface Doubt<Role> {
  question: string;
  options: readonly Role[];
}

export type Verdict<Role> = Role | Doubt<Role>;

export const doubt = <Role>(question: string, ...options: Role[]): Doubt<Role> => ({ question, options });

/** How a table was taken, for the user to check. */
export interface Reading {
  /** `key` names it in the option `roles`. With a `question`, it has no role yet. */
  columns: { key: string; heading: string; role?: ColumnRole; question?: string }[];
  /** The header, the rows above it, the special ones and the first ordinary ones. `cells` follow `columns`. */
  rows: { key: string; cells: string[]; role?: RowRole; question?: string }[];
  /** The rows below the header, shown or not. */
  rowCount: number;
}
