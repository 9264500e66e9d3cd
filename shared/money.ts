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
