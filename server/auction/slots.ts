import { slotOf } from "../../shared/draw/lottery.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import type { Conclusion } from "../../shared/protocol/transcript.js";
import type { Slots } from "../../shared/protocol/views.js";

/** Built from the conclusion alone: a bidder who saw a slot before she had settled could state her gains to suit. */
export function slotsOf({ result, outcomes, opening }: Conclusion): Slots | null {
  if (!rulesOf(result).thins || result.aborted) return null;
  const units = new Map<string, Slots[number]>();
  outcomes.forEach(({ reveals }, seat) => {
    for (const { item, unit, rank } of reveals) {
      const contest = units.get(`${item} ${unit}`) ?? {
        item,
        unit,
        slots: new Array<number | null>(result.k).fill(null),
        drawn: slotOf(opening.drawSeed, { item, unit }, result.k),
      };
      contest.slots[rank] = seat;
      units.set(`${item} ${unit}`, contest);
    }
  });
  return [...units.values()].sort((a, b) => a.item - b.item || (a.unit ?? 0) - (b.unit ?? 0));
}
