import { LIMITS } from "../../../shared/basics/limits.js";
import { count, nameKey } from "../../../shared/basics/text.js";
import { nameSchema } from "../../../shared/basics/validation.js";
import { largest } from "../../../shared/bundles/bundles.js";
import type { StatedLot } from "../../../shared/files/source.js";
import {
  descriptionSchema,
  type Item,
  lotNumberSchema,
  numberOf,
  quantityOf,
  unitCount,
} from "../../../shared/protocol/market.js";
import { sentence } from "../common/api.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";

export type LotField = "name" | "quantity" | "reserve" | "description" | "category" | "number";

/** A lot as the host is typing it. */
export interface LotDraft extends Record<LotField, string> {
  /** Stays the same while the name changes. */
  key: number;
  /** The lot before any typing; none for a new one. */
  origin?: Item;
}

/** The field `reserve` holds a tender's ceiling. */
export const LOT_SIDES = {
  sell: {
    price: "Reserve",
    none: "0",
    mostUnits: LIMITS.units,
    terms:
      "Reserves are optional. A reserve is your lowest price for one unit. A quantity is a number of identical units.",
    priced: (reserve = 0): Pick<Item, "reserve" | "ceiling"> => ({ reserve }),
  },
  buy: {
    price: "Ceiling",
    none: "None",
    mostUnits: LIMITS.tenderUnits,
    terms:
      "Ceilings are optional. A ceiling is what it costs you to do without one unit: you buy it only if that is no dearer. A lot with none must be bought in full.",
    priced: (ceiling?: number): Pick<Item, "reserve" | "ceiling"> => ({ reserve: 0, ceiling }),
  },
};
export type LotSide = keyof typeof LOT_SIDES;

const priceText = ({ reserve, ceiling }: StatedLot): string => (ceiling === 0 ? "0" : typed(ceiling ?? reserve));

/** Its number is written out, so that it stays the same when another lot is taken out. */
export function draftOfLot(origin: Item, key: number): LotDraft {
  const { name, category = "", description = "" } = origin;
  return {
    key,
    origin,
    name,
    quantity: String(quantityOf(origin)),
    reserve: priceText(origin),
    description,
    category,
    number: numberOf(origin, key),
  };
}

export const faultKey = ({ key }: LotDraft, field: LotField): string => `${key} ${field}`;

export function faultOfText(schema: typeof nameSchema | typeof descriptionSchema, text: string): string | undefined {
  const issue = schema.safeParse(text).error?.issues[0];
  return issue && sentence(issue.message);
}

/** The faults are by `faultKey`. A quantity that is at fault stays as it was. */
export function readLots(
  drafts: readonly LotDraft[],
  side: LotSide = "sell",
  currency?: string,
): { items: Item[]; faults: Map<string, string> } {
  const { mostUnits, priced } = LOT_SIDES[side];
  const amounts = new TypedAmounts(currency);
  const names = new Set<string>();
  const numbers = new Set<string>();
  const items = drafts.map((draft, place): Item => {
    const refuse = (field: LotField, fault?: string): void =>
      amounts.insist(faultKey(draft, field), !fault, fault ?? "");
    refuse("name", faultOfText(nameSchema, draft.name));
    if (names.has(nameKey(draft.name))) refuse("name", "Another lot has this name. Give identical things a quantity.");
    names.add(nameKey(draft.name));
    refuse("description", faultOfText(descriptionSchema, draft.description));
    const [category, number] = [draft.category.trim(), draft.number.trim() || String(place + 1)];
    if (category) refuse("category", faultOfText(nameSchema, category));
    refuse("number", numbers.has(number) ? "Another lot has this number." : faultOfText(lotNumberSchema, number));
    numbers.add(number);
    const units =
      amounts.count(faultKey(draft, "quantity"), draft.quantity, mostUnits) || quantityOf(draft.origin ?? "");
    return {
      name: draft.name.trim().normalize(),
      ...priced(draft.reserve.trim() ? amounts.read(faultKey(draft, "reserve"), draft.reserve) : undefined),
      category: category || undefined,
      number: number === String(place + 1) ? undefined : number,
      quantity: units > 1 ? units : undefined,
      description: draft.description.trim() ? draft.description : undefined,
    };
  });
  if (side === "sell" && unitCount(items) > LIMITS.units) {
    const largest = items.reduce((best, item, at) => (quantityOf(item) > quantityOf(items[best]) ? at : best), 0);
    const fault = `An auction can have at most ${count(LIMITS.units, "unit")} in all.`;
    amounts.insist(faultKey(drafts[largest], "quantity"), false, fault);
  }
  return { items, faults: amounts.faults };
}

/** New lots count down, and so never meet the positions by which the others go. */
let lastKey = 0;

/** It is numbered after all of `lots`. */
export function newLot(lots: readonly LotDraft[], name = ""): LotDraft {
  const number = String(largest([lots.length, ...lots.map((lot) => Number(lot.number) || 0)]) + 1);
  return { key: --lastKey, name, quantity: "1", reserve: "", description: "", category: "", number };
}

/** What the sheet does not state stays as it is. */
export function withSheet(lots: readonly LotDraft[], sheet: readonly StatedLot[]): LotDraft[] {
  const filled = (lot: LotDraft, item?: StatedLot): LotDraft => ({
    ...lot,
    quantity: item?.quantity === undefined ? lot.quantity : String(item.quantity),
    reserve: item && (item.ceiling ?? item.reserve) !== undefined ? priceText(item) : lot.reserve,
    category: item?.category ?? lot.category,
    number: item?.number ?? lot.number,
    description: item?.description ?? lot.description,
  });
  const rows = new Map(sheet.map((item) => [nameKey(item.name), item]));
  const known = new Set(lots.map(({ name }) => nameKey(name)));
  const all = lots.map((lot) => filled(lot, rows.get(nameKey(lot.name))));
  for (const item of sheet) if (!known.has(nameKey(item.name))) all.push(filled(newLot(all, item.name), item));
  return all;
}

/** The names of the lots that an edit takes out or leaves fewer of. `items` is what `lots` read as. */
export function shrunkLots(before: readonly Item[], lots: readonly LotDraft[], items: readonly Item[]): string[] {
  const left = new Map(lots.map(({ origin }, at) => [origin, quantityOf(items[at])]));
  return before.filter((item) => (left.get(item) ?? 0) < quantityOf(item)).map(({ name }) => name);
}
