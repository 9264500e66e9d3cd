// Amounts are typed in decimal, and doubles only come near them: 3 × 1.1 is 3.3000000000000003. These work on the
// shortest decimal of each number, and round once, at the end.

/** digits · 10^exponent */
type Decimal = [digits: bigint, exponent: number];

function decimalOf(amount: number): Decimal {
  if (Number.isSafeInteger(amount)) return [BigInt(amount), 0];
  const [mantissa, exponent] = amount.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

const numberOf = ([digits, exponent]: Decimal): number => Number(`${digits}e${exponent}`);

export function exactSum(amounts: Iterable<number>): number {
  let [total, least]: Decimal = [0n, 0];
  for (const amount of amounts) {
    const [digits, exponent] = decimalOf(amount);
    if (exponent < least) [total, least] = [total * 10n ** BigInt(least - exponent), exponent];
    total += digits * 10n ** BigInt(exponent - least);
  }
  return numberOf([total, least]);
}

export function exactProduct(...factors: number[]): number {
  return numberOf(factors.map(decimalOf).reduce(([a, x], [b, y]) => [a * b, x + y]));
}

/** To so many decimals, with halves away from 0. */
export function roundedHalfUp(amount: number, decimals: number): number {
  const [digits, exponent] = decimalOf(Math.abs(amount));
  if (exponent >= -decimals) return amount;
  const step = 10n ** BigInt(-decimals - exponent);
  return Math.sign(amount) * numberOf([(digits + step / 2n) / step, -decimals]);
}

/** To the 15 digits that a double is sure of, which takes the noise out of a short sum of decimals. */
export function inDecimal(amount: number): number {
  return Number.isInteger(amount) ? amount : Number(amount.toPrecision(15));
}
