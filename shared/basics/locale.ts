// How amounts and dates are written for people. Commands and the server keep the default, so that their output is the
// same on every machine. A page adopts its browser's.

let chosen: string | undefined;

export function adoptLocale(tag: string | undefined): void {
  try {
    // Fields read only these digits, so the page writes no others.
    chosen = tag && new Intl.Locale(tag, { numberingSystem: "latn" }).toString();
  } catch {
    chosen = undefined;
  }
}

export const numberLocale = (): string => chosen ?? "en";
export const dateLocale = (): string => chosen ?? "en-GB";

/** Making a format takes far longer than using it, and a page writes hundreds of amounts at each key. */
const formats = new Map<string, Intl.NumberFormat>();

/** With so many decimals, or with as many more as it needs up to `most`. */
export function written(number: number, decimals = 0, most = decimals): string {
  const key = `${numberLocale()} ${decimals} ${most}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat(numberLocale(), { minimumFractionDigits: decimals, maximumFractionDigits: most });
  formats.set(key, format);
  return format.format(number);
}

/** Never rounded to cents: she must see the figure that she gave. */
export function inFull(amount: number): string {
  return written(Number(amount.toPrecision(15)), 2, 20);
}
