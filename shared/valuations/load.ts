import { LotwiseError } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { type Path, PlacedError, validate } from "../basics/validation.js";
import { rulesOf } from "../mechanisms/registry.js";
import { type ItemSource, type ValuationSpec, valuationSchema } from "../protocol/market.js";
import type { Mechanism } from "../protocol/settings.js";
import { type CustomValuation, custom } from "./custom.js";
import { ValuationReader } from "./reader.js";
import { typeOf } from "./types.js";
import { isTooLarge, tooLarge, type Valuation } from "./valuation.js";

export type ValuationSource = ValuationSpec | CustomValuation;

export function isCustom(source: unknown): source is CustomValuation {
  return typeof (source as { value?: unknown } | null | undefined)?.value === "function";
}

/** For a valuation that a program passed in, and that no file reader has checked. */
export function checkedSource(source: ValuationSource): ValuationSource {
  return isCustom(source) ? source : validate(valuationSchema, source);
}

function checkSize(valuation: Valuation, q: number): void {
  const { setupSteps = 0 } = valuation.thinned(q);
  if (setupSteps > LIMITS.searchSteps) {
    throw tooLarge(`its tables would take more than the limit of ${LIMITS.searchSteps.toExponential()} steps to build`);
  }
}

/** No limit depends on which q below 1 it is. */
function checkLotterySize(valuation: Valuation): void {
  try {
    checkSize(valuation, 0.5);
  } catch (error) {
    if (isTooLarge(error)) throw tooLarge(`${error.message}. The mechanism "exact" can take it as it is`);
    throw error;
  }
}

/** Turns valuations that name items into ones that number them, for one auction's items. */
export class ValuationLoader extends ValuationReader {
  /** With a `mechanism`, a valuation too large to answer exactly under it is refused as it is loaded. */
  constructor(
    items: readonly ItemSource[],
    private readonly mechanism?: Mechanism,
    sealed = false,
  ) {
    super(items, sealed);
  }

  /** `path` is where the valuation stands in its document, for error messages. */
  load(source: ValuationSource, path: Path = []): Valuation {
    this.bidsRead = 0;
    return this.loadPart(source, path);
  }

  loadPart(source: ValuationSource, path: Path): Valuation {
    try {
      const valuation = isCustom(source) ? custom(source, this, path) : typeOf(source).build(source, this, path);
      checkSize(valuation, 1);
      if (this.mechanism && rulesOf({ mechanism: this.mechanism }).thins) checkLotterySize(valuation);
      return valuation;
    } catch (error) {
      if (error instanceof PlacedError || !(error instanceof LotwiseError)) throw error;
      throw new PlacedError(path, error.message, error.code === "too-large" ? error.code : undefined);
    }
  }
}
