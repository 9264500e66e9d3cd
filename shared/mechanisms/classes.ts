/** Each class contains those before it. A lot's units count as separate items. */
const CLASSES = ["additive", "submodular", "xos", "subadditive", "none"] as const;
export type ValuationClass = (typeof CLASSES)[number];

export function isWithin(own: ValuationClass, needed: ValuationClass): boolean {
  return CLASSES.indexOf(own) <= CLASSES.indexOf(needed);
}

export function widestOf(classes: readonly ValuationClass[]): ValuationClass {
  return classes.reduce((a, b) => (isWithin(a, b) ? b : a), "additive");
}
