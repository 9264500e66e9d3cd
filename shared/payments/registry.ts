import type { PaymentName } from "../protocol/settings.js";
import { bidTerms } from "./bid.js";
import { coreTerms } from "./core.js";
import type { PaymentTerms } from "./rules.js";
import { vcgTerms } from "./vcg.js";

const TERMS: Record<PaymentName, PaymentTerms> = { vcg: vcgTerms, core: coreTerms, bid: bidTerms };

/** Takes settings, a result or a receipt. */
export function paymentTermsOf({ payment = "vcg" }: { payment?: PaymentName }): PaymentTerms {
  return TERMS[payment];
}
