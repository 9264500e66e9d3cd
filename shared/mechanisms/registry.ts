import { MECHANISMS, type Mechanism } from "../protocol/settings.js";
import { allocateRules } from "./allocate.js";
import { exactRules } from "./exact.js";
import { lotteryRules } from "./lottery.js";
import type { Rules } from "./rules.js";

const RULES: Record<Mechanism, Rules> = { lottery: lotteryRules, exact: exactRules, allocate: allocateRules };

/** Takes settings, a result, a receipt, or anything else that names a mechanism. */
export function rulesOf({ mechanism }: { mechanism: Mechanism }): Rules {
  return RULES[mechanism];
}

/** Makes one more name valid in this process. */
export function registerRules(name: string, rules: Rules): void {
  MECHANISMS.push(name as Mechanism);
  RULES[name as Mechanism] = rules;
}
