import { asShown, money } from "../money/money.js";
import type { Standing } from "../protocol/debrief.js";

/** What her own play earned, beside which honesty is set: in a lottery, on average. */
export const earned = ({ averageProfit, profit }: Standing): number => averageProfit ?? profit ?? 0;

/** How much more her play earned than honesty would have, as the two are shown. */
export function gainOverHonesty(standing: Standing, currency?: string): number | undefined {
  const { honestProfit } = standing;
  if (honestProfit === null) return undefined;
  return asShown(asShown(earned(standing), currency) - asShown(honestProfit, currency), currency);
}

export function explainHonesty(standing: Standing, currency?: string): string {
  const { honestProfit, honestEstimate, averageProfit } = standing;
  const gain = gainOverHonesty(standing, currency);
  if (honestProfit === null || gain === undefined) return "That could not be worked out in time.";
  const shown = (amount: number): string => money(amount, currency);
  const chance = averageProfit === undefined ? "" : `Luck aside, your bids earn ${shown(averageProfit)} on average. `;
  const verdict = gain === 0 ? "just the same" : `${shown(Math.abs(gain))} ${gain < 0 ? "more" : "less"}`;
  return `${chance}Against the same rivals, bidding your true values would have earned ${honestEstimate ? "about " : ""}${shown(honestProfit)}, which is ${verdict}.`;
}
