// ISO 4217, as tables, since runtimes differ on which codes they know. money.ts has the minor units.

const IN_USE =
  `AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLF
CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR
ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP
MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG
SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VED VES VND VUV WST
XAF XCD XCG XOF XPF YER ZAR ZMW ZWG`.split(/\s/);

/** Units of account, and currencies lately withdrawn, which stored files may still name. */
const SELDOM = "ANG BGN BOV CHE CHW COU CUC HRK MXV SLL USN UYI UYW XDR XSU XUA ZWL".split(" ");

/** Those that some browsers cannot name. */
const NEW_NAMES: Record<string, string | undefined> = {
  SLE: "Sierra Leonean Leone",
  VED: "Venezuelan Digital Bolívar",
  XCG: "Caribbean Guilder",
  ZWG: "Zimbabwe Gold",
};

const LISTED = new Set([...IN_USE, ...SELDOM]);

/** The same in every runtime. */
export const isListedCurrency = (code: string): boolean => LISTED.has(code);

/** Also what only the runtime knows, so that a currency newer than these tables can be used. */
export function isCurrency(code: string): boolean {
  return isListedCurrency(code) || Intl.supportedValuesOf("currency").includes(code);
}

/** What a picker offers, by code: the currencies in use, and the one that is `chosen` already. */
export function currencyChoices(chosen?: string): { code: string; name: string }[] {
  const names = new Intl.DisplayNames("en", { type: "currency" });
  const codes = new Set(chosen ? [...IN_USE, chosen] : IN_USE);
  return [...codes].sort().map((code) => ({ code, name: NEW_NAMES[code] ?? names.of(code) ?? code }));
}
