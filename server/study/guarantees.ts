import { isWithin, type ValuationClass } from "../../shared/mechanisms/classes.js";
import { type ItemSource, nameOf, quantityOf, type ValuationSpec } from "../../shared/protocol/market.js";
import { typeOf } from "../../shared/valuations/types.js";

export { isWithin, type ValuationClass };

/** A class that the valuation's type puts it in. Without the auction's `items`, each lot has one unit. */
export function classOfType(spec: ValuationSpec, items: readonly ItemSource[] = []): ValuationClass {
  const quantities = new Map(items.map((item) => [nameOf(item), quantityOf(item)]));
  const classOf = (part: ValuationSpec): ValuationClass =>
    typeOf(part).classOf(part, { classOf, quantityOf: (name) => quantities.get(name) ?? 1 });
  return classOf(spec);
}
