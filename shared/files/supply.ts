import * as z from "zod";
import { invalidInput } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { count, didYouMean, listOf, quote } from "../basics/text.js";
import { validate } from "../basics/validation.js";
import { unitsSchema } from "../protocol/fields.js";
import { quantityOf } from "../protocol/market.js";
import { finder } from "./names.js";

interface Lot {
  name: string;
  quantity?: number;
}

export const quantitySchema = unitsSchema(LIMITS.units, "an auction");
const optionSchema = z.object({ supply: z.record(z.string(), quantitySchema).default({}) });

/** A lot of one unit has no `quantity`, so that a file without quantities gives an auction without them. */
export function withQuantity<T extends object>(lot: T, quantity = 1): T & { quantity?: number } {
  return quantity === 1 ? lot : { ...lot, quantity };
}

/** What is known of the lots' quantities from outside the file: from the user, or from the auction that it is read for. */
export class Supply {
  private readonly unused: Set<Lot>;
  private readonly findGiven: (name: string) => Lot | undefined;
  private readonly findOnSale: (name: string) => Lot | undefined;

  constructor(
    supply: unknown,
    private readonly onSale?: readonly Lot[],
  ) {
    const given = Object.entries(validate(optionSchema, { supply }).supply);
    this.unused = new Set(given.map(([name, quantity]) => ({ name, quantity })));
    this.findGiven = finder([...this.unused]);
    this.findOnSale = finder(onSale ?? []);
  }

  given(name: string): number | undefined {
    const lot = this.findGiven(name);
    if (lot) this.unused.delete(lot);
    return lot?.quantity;
  }

  inAuction(name: string): number | undefined {
    const lot = this.findOnSale(name);
    return lot && quantityOf(lot);
  }

  /** `stated` is what the file itself says. */
  of(name: string, stated?: number): number | undefined {
    const given = this.given(name);
    if (stated !== undefined && (given ?? stated) !== stated)
      throw invalidInput(`the file gives ${quote(name)} ${count(stated, "unit")}, and --supply gives it ${given}`);
    return stated ?? given ?? this.inAuction(name);
  }

  /** Refuses more `units` than the lot has. `remedy` says how the file could state that it has several. */
  checkFits(units: number, { name, quantity }: Lot, remedy: string): void {
    if (units <= (quantity ?? 1)) return;
    if (quantity === undefined && this.onSale) {
      const names = this.onSale.map((lot) => lot.name);
      throw invalidInput(`there is no item ${quote(name)}.${didYouMean(name, names)}`);
    }
    const fault = `this is for ${count(units, "unit")}, and ${quote(name)} has only ${(quantity ?? 1).toLocaleString("en")}`;
    throw invalidInput(quantity === undefined ? `${fault}. ${remedy}` : fault);
  }

  /** A quantity that the user gave is never passed over. */
  checkAllUsed(lots: readonly Lot[]): void {
    const [stray] = this.unused;
    if (!stray) return;
    const names = lots.map(({ name }) => name);
    throw invalidInput(
      finder(lots)(stray.name)
        ? `--supply cannot change ${quote(stray.name)}: it is only for tables and for SATS's export of quantities`
        : `--supply names ${quote(stray.name)}, and the file's lots are ${listOf(names.map(quote))}`,
    );
  }
}
