import type { ValuationSpec } from "../protocol/market.js";
import { budgetAdditiveType } from "./budget-additive.js";
import { coverageType } from "./coverage.js";
import { gsvmType } from "./gsvm.js";
import { lsvmType } from "./lsvm.js";
import { orType } from "./or.js";
import { additiveType, rankedType, unitDemandType } from "./ranked.js";
import type { ValuationType } from "./reader.js";
import { setCoverType } from "./set-cover.js";
import { sumType } from "./sum.js";
import { xorType } from "./xor.js";
import { xosType } from "./xos.js";

type TypeName = ValuationSpec["type"];

const VALUATION_TYPES: { [T in TypeName]: ValuationType<T> } = {
  additive: additiveType,
  "unit-demand": unitDemandType,
  ranked: rankedType,
  "budget-additive": budgetAdditiveType,
  coverage: coverageType,
  xos: xosType,
  "set-cover": setCoverType,
  xor: xorType,
  or: orType,
  gsvm: gsvmType,
  lsvm: lsvmType,
  sum: sumType,
};

export function typeOf<T extends TypeName>({ type }: { type: T }): ValuationType<T> {
  return VALUATION_TYPES[type];
}
