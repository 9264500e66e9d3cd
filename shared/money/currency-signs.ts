import { invalidInput } from "../basics/errors.js";
import { quote } from "../basics/text.js";
import { isListedCurrency } from "./currencies.js";

/** A currency as someone wrote it, and the codes that she may have meant. */
export interface Sign {
  text: string;
  codes: readonly string[];
}

const DOLLARS =
  "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP BRL UYU DOP JMD TTD BBD BSD BMD BZD XCD FJD NAD BND KYD GYD SRD LRD CVE";

/** In lower case and without points. A letter that may also be a unit, such as k, m or p, is no sign. */
const CODES_BY_SIGNS: Record<string, string> = {
  "$ dollar dollars peso pesos": DOLLARS,
  "us$ u$s": "USD",
  "a$ au$": "AUD",
  "c$ ca$ can$": "CAD",
  nz$: "NZD",
  "s$ sg$": "SGD",
  hk$: "HKD",
  mx$: "MXN",
  nt$: "TWD",
  r$: "BRL",
  "€ euro euros": "EUR",
  "£": "GBP",
  "¥": "JPY CNY",
  円: "JPY",
  "元 rmb cn¥": "CNY TWD HKD",
  "₩ 원": "KRW",
  "₹ rs ₨": "INR PKR LKR NPR MUR",
  "fr sfr": "CHF",
  kr: "SEK NOK DKK ISK",
  "zł zl": "PLN",
  kč: "CZK",
  "₽ руб р": "RUB BYN",
  "₴ грн": "UAH",
  "₺ tl": "TRY",
  "₪ nis": "ILS",
  "₫ đ": "VND",
  "฿ บาท": "THB",
  "₱": "PHP",
  "₦": "NGN",
  ft: "HUF",
  lei: "RON MDL",
  лв: "BGN",
  rp: "IDR",
  rm: "MYR",
  ksh: "KES",
  r: "ZAR",
  "s/": "PEN",
  "رس ريال ریال ﷼": "SAR QAR OMR YER IRR",
  "دإ درهم": "AED MAD",
  جم: "EGP",
  دك: "KWD",
};

const CODES = new Map(
  Object.entries(CODES_BY_SIGNS).flatMap(([signs, codes]) => signs.split(" ").map((sign) => [sign, codes.split(" ")])),
);

/** Codes that are also words, and so count only in capitals. */
const WORDS = /^(all|bam|bob|cop|cup|dop|gel|lak|mad|mop|pen|ron|rub|sar|sos|top|try|ang|che|cou)$/i;

/** Nothing, if the two cannot mean one currency. */
export function commonSign(a: Sign, b: Sign): Sign | undefined {
  const codes = a.codes.filter((code) => b.codes.includes(code));
  return codes.length > 0 ? { text: (b.codes.length < a.codes.length ? b : a).text, codes } : undefined;
}

/** Reads `€`, `CHF`, `kr.` or `USD $`. A cent is no currency: `75¢` is not 75. */
export function signOf(text: string): Sign | undefined {
  const asCode = WORDS.test(text) ? text : text.toUpperCase();
  if (isListedCurrency(asCode)) return { text, codes: [asCode] };
  // "USD.50" could be fifty cents.
  if (/^[A-Z]{3}\.$/.test(text)) return undefined;
  const key = text.toLowerCase().replace(/[. ]/g, "");
  const codes = CODES.get(key) ?? (/^(?![¢₥])\p{Sc}$/u.test(key) ? [key] : undefined);
  if (codes) return { text, codes };
  const [code, symbol] = /^([A-Z]{3}) ?(\p{Sc})$/u.exec(text)?.slice(1).map(signOf) ?? [];
  return code && symbol && commonSign(code, symbol);
}

/** Holds the amounts of one file or form to one currency, since nothing is converted. */
export class OneCurrency {
  private known?: Sign;

  /** `code` is the auction's own currency. */
  constructor(private readonly code?: string) {
    if (code) this.known = { text: code, codes: [code] };
  }

  /** `text` is where the sign stands. */
  admit(sign: Sign | undefined, text: string): void {
    if (!sign) return;
    const common = this.known ? commonSign(this.known, sign) : sign;
    if (!common) {
      const other = this.code ? `the auction is in ${this.code}` : `other amounts are in ${this.known?.text}`;
      throw invalidInput(
        `two currencies: ${quote(text)} is in ${sign.text}, and ${other}. Give all amounts in one currency`,
      );
    }
    this.known = common;
  }
}
