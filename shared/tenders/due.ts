import { roundedHalfUp } from "../money/decimal.js";
import { decimalsOf, withoutNoise } from "../money/money.js";

/** A payment to a supplier as it can be paid: rounded in decimal, half up. */
export function dueOf(payment: number, currency: string | undefined): number {
  return currency === undefined ? withoutNoise(payment) : roundedHalfUp(payment, decimalsOf(currency));
}
