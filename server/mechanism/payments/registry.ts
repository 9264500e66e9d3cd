import type { PaymentName, Settings } from "../../../shared/protocol/settings.js";
import { core } from "./core.js";
import { payAsBid } from "./pay-as-bid.js";
import type { PaymentRule } from "./payment-rule.js";
import { vcg } from "./vcg.js";

const RULES: Record<PaymentName, PaymentRule> = { vcg, core, bid: payAsBid };

export function paymentRuleOf({ payment = "vcg" }: Settings): PaymentRule {
  return RULES[payment];
}
