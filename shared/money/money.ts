import { written } from "../basics/locale.js";
import { amount as plainAmount, roundedAmount } from "../basics/text.js";
import { sum } from "../bundles/bundles.js";
import { inDecimal } from "./decimal.js";

/** The ISO 4217 currencies whose minor unit is not a hundredth. A table, so that every runtime rounds alike. */
const UNUSUAL_DECIMALS: [decimals: number, codes: string][] = [
  [0, "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF"],
  [3, "BHD IQD JOD KWD LYD OMR TND"],
  [4, "CLF UYW"],
];

export function decimalsOf(currency: string): number {
  return UNUSUAL_DECIMALS.find(([, codes]) => codes.includes(currency))?.[0] ?? 2;
}

/** The shortest decimal that differs from `amount` only by the rounding error of sums as large as `scale`. */
export function withoutNoise(amount: number, scale = 0): number {
  const noise = Math.max(1e-14 * Math.abs(amount), Math.min(1e-6, 1e-13 * scale));
  for (let decimals = 0; decimals <= 20; decimals++) {
    const short = Number(amount.toFixed(decimals));
    if (Math.abs(short - amount) <= noise) return short;
  }
  return amount;
}

/** A payment as it can be paid: in whole minor units of the currency, halves up; with none, free of noise. */
export function payable(payment: number, currency: string | undefined, scale = 0): number {
  const clean = withoutNoise(payment, scale);
  if (currency === undefined) return clean;
  const minor = 10 ** decimalsOf(currency);
  return Math.round(withoutNoise(clean * minor)) / minor;
}

/** `payable`, but rounded down where rounding up would take it past her bid. */
export function billed(
  { payment, value }: { payment: number; value: number | null },
  currency: string | undefined,
  scale = 0,
): number {
  const nearest = payable(payment, currency, scale);
  if (currency === undefined || value === null || payment > value || nearest <= withoutNoise(value, scale))
    return nearest;
  return payable(nearest - 10 ** -decimalsOf(currency), currency);
}

/** `billed`, but rounded up where that keeps it within her bid. */
export function billedUp(
  payer: { payment: number; value: number | null },
  currency: string | undefined,
  scale = 0,
): number {
  const nearest = billed(payer, currency, scale);
  if (currency === undefined || nearest >= withoutNoise(payer.payment, scale)) return nearest;
  const above = payable(nearest + 10 ** -decimalsOf(currency), currency);
  return above <= withoutNoise(payer.value ?? 0, scale) ? above : nearest;
}

interface Payer {
  payment: number;
  owes?: number;
}

/** What to bill her. A result of version 1 has no `owes`. The second argument is her result or her receipt. */
export function owesOf(
  { payment, owes }: Payer,
  { currency, objective }: { currency?: string; objective?: number },
): number {
  return owes ?? payable(payment, currency, objective);
}

export function totalOf(amounts: readonly number[], currency?: string): number {
  const total = sum(amounts);
  return payable(total, currency, total);
}

/** The number that `figure` writes. */
export function asShown(value: number, currency?: string): number {
  return currency === undefined ? roundedAmount(value) : payable(value, currency);
}

/** With the currency's decimals, and without its code: for a column whose heading names it. */
export function figure(value: number, currency?: string): string {
  return currency === undefined ? plainAmount(value) : written(payable(value, currency), decimalsOf(currency));
}

/** "1,250.00 EUR", or "1,250.00" with no currency. */
export function money(value: number, currency?: string): string {
  return currency === undefined ? figure(value) : `${figure(value, currency)} ${currency}`;
}

/** The total of what `figure` shows for each bidder, to the last digit, with the currency's code. */
export function totalShown(result: { bidders: readonly Payer[]; currency?: string; objective?: number }): string {
  const { bidders, currency } = result;
  const shown = bidders.map((bidder) => asShown(owesOf(bidder, result), currency));
  const total = totalOf(shown, currency);
  if (currency !== undefined) return money(total, currency);
  return written(total, 2, 20);
}

/** As `money`, but a price for each of many units keeps its fractions of a cent. */
export function unitPrice(value: number, currency?: string): string {
  const digits = written(inDecimal(value), currency === undefined ? 2 : decimalsOf(currency), 20);
  return currency === undefined ? digits : `${digits} ${currency}`;
}
