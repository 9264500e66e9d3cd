import { invalidInput } from "../basics/errors.js";
import { MECHANISMS, type Mechanism, type PaymentName, type Settings } from "../protocol/settings.js";
import { allocateRules } from "./allocate.js";
import { exactRules } from "./exact.js";
import { lotteryRules } from "./lottery.js";
import type { Rules } from "./rules.js";

const RULES: Record<Mechanism, Rules> = { lottery: lotteryRules, exact: exactRules, allocate: allocateRules };

interface Named {
  mechanism: Mechanism;
  payment?: PaymentName;
  gap?: number;
  acceptBest?: boolean;
  bound?: number;
}

/** Takes settings, a result, a receipt, or anything else that names a mechanism. The words fit what it is given. */
export function rulesOf({ mechanism, payment, gap, acceptBest, bound }: Named): Rules {
  const rules = RULES[mechanism];
  const stopsEarly = Boolean(gap || acceptBest || bound !== undefined);
  return rules.wordsUnder && (payment || stopsEarly)
    ? { ...rules, words: rules.wordsUnder({ payment, stopsEarly }) }
    : rules;
}

export function ownersOf(setting: keyof Settings): Mechanism[] {
  return MECHANISMS.filter((mechanism) => RULES[mechanism].ownSettings.includes(setting));
}

/** Whether it determines the winners from the valuations that the server holds. */
export function takesSealedSeats({ mechanism }: Named): boolean {
  return RULES[mechanism].ownSettings.includes("sealed");
}

/** A setting without effect is harmless, unless bidders would expect to be charged by it. */
export function checkPaymentRule({ mechanism, payment = "vcg" }: Named): void {
  const owners = ownersOf("payment");
  if (payment !== "vcg" && !owners.includes(mechanism))
    throw invalidInput(`the payment rule "${payment}" needs the mechanism ${owners.join(" or ")}, not ${mechanism}`);
}

/** Makes one more name valid in this process. */
export function registerRules(name: string, rules: Rules): void {
  MECHANISMS.push(name as Mechanism);
  RULES[name as Mechanism] = rules;
}
