import { exactPayment } from "../../../shared/draw/settlement.js";
import type { Packing } from "../exact/packing.js";
import type { DrawInput, Outcome } from "./outcome.js";

/** A bidder who wins only through a tie pays her whole bid: the allocation without her was optimal too. */
export function awardPacking({ entries }: DrawInput, packing: Packing): Outcome {
  const bySeat = new Map(packing.map((column) => [column.seat, column]));
  const awards = entries.map((entry, seat) => {
    const { items = [], value = 0 } = bySeat.get(seat) ?? {};
    const payment = exactPayment(entry, value);
    return { won: items, share: value, vcgPayment: payment, value, payment, reveals: [] };
  });
  return { aborted: false, awards, reasonFor: () => "not-needed" };
}
