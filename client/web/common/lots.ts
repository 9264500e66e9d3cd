import { written } from "../../../shared/basics/locale.js";
import { count, listOf, searchKey, timesName } from "../../../shared/basics/text.js";
import { money } from "../../../shared/money/money.js";
import { type Item, quantityOf, unitCount } from "../../../shared/protocol/market.js";

/** "3 lots", or where some lot has several units, "43 units in 3 lots". */
export function extent(lots: number, units: number): string {
  return units === lots ? count(lots, "lot") : `${count(units, "unit")} in ${count(lots, "lot")}`;
}

/** The same, for names that stand once for each unit. */
export function extentOfNames(names: readonly string[]): string {
  return extent(new Set(names).size, names.length);
}

export function extentOfSale(items: readonly Item[]): string {
  return extent(items.length, unitCount(items));
}

/** "40 × Ticket and Bike". */
export function forSale(items: readonly Item[], most?: number): string {
  return listOf(
    items.map((item) => timesName(item.name, quantityOf(item))),
    most,
  );
}

/** For the end of a field's label. */
export function inCurrency({ currency }: { currency?: string }): string {
  return currency ? `, in ${currency}` : "";
}

export type Searchable = Pick<Item, "name" | "description" | "category" | "number">;

/** Whether a lot has the number that was typed, or its words hold every typed word, whatever the case and the accents. */
export function matching(typed: string): (lot: Searchable) => boolean {
  const words = searchKey(typed).split(/\s+/).filter(Boolean);
  const asNumber = searchKey(typed).trim().replace(/^#/, "");
  return ({ name, description = "", category = "", number }) =>
    (number !== undefined && searchKey(number) === asNumber) ||
    words.every((word) => searchKey(`${name} ${description} ${category}`).includes(word));
}

/** "40 for sale, reserve 15.00 each", as far as it applies. */
export function termsOf(item: Item, currency?: string): string {
  const units = quantityOf(item);
  return [
    units > 1 && `${written(units)} for sale`,
    item.reserve > 0 && `reserve ${money(item.reserve, currency)}${units > 1 ? " each" : ""}`,
  ]
    .filter(Boolean)
    .join(", ");
}
