import { didYouMean, quote } from "../basics/text.js";
import { type Path, PlacedError } from "../basics/validation.js";
import type { AwardRule } from "../protocol/award-rules.js";
import type { Described } from "./side.js";

function checkNames(listed: readonly string[] | undefined, known: ReadonlySet<string>, noun: string, path: Path): void {
  if (listed?.length === 0) throw new PlacedError(path, `this names no ${noun}. Leave it out to count every ${noun}`);
  const seen = new Set<string>();
  listed?.forEach((name, at) => {
    if (!known.has(name))
      throw new PlacedError([...path, at], `there is no ${noun} ${quote(name)}.${didYouMean(name, known)}`);
    if (seen.size === seen.add(name).size) throw new PlacedError([...path, at], `${quote(name)} is listed twice`);
  });
}

/** Refuses a rule that makes no sense for these lots and bidders. `path` is where the list stands. */
export function checkRules(
  rules: readonly AwardRule[],
  market: Pick<Described, "items" | "bidders">,
  path: Path,
): void {
  const [lots, seats] = [market.items, market.bidders].map((list) => new Set(list.map(({ name }) => name)));
  rules.forEach(({ count, least, most, items, bidders, per }, at) => {
    const refuse = (field: string, reason: string): never => {
      throw new PlacedError([...path, at, field], reason);
    };
    if (least === undefined && most === undefined) refuse("most", "a rule needs least, most or both");
    if ((least ?? 0) > (most ?? Infinity)) refuse("least", `least (${least}) is above most (${most})`);
    checkNames(items, lots, "item", [...path, at, "items"]);
    checkNames(bidders, seats, "bidder", [...path, at, "bidders"]);
    if (count === "spend") {
      const whole = "a supplier's price is for her whole award";
      if (items) refuse("items", `spend cannot be counted on some lots only, since ${whole}`);
      if (per === "lot") refuse("per", `spend cannot be counted per lot, since ${whole}`);
      if (least !== undefined) refuse("least", "spend can only be capped, with most");
      return;
    }
    for (const [field, bound = 0] of Object.entries({ least, most }))
      if (!Number.isInteger(bound)) refuse(field, `a number of ${count} must be whole`);
    if (count === "winners" && per === "bidder")
      refuse("per", "winners cannot be counted per bidder. To limit what each gets, count units");
  });
}
