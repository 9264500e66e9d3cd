import type { RoundingName } from "../../../shared/protocol/settings.js";
import type { Promised } from "../interface/mechanism.js";

export function guaranteeOf(rounding: RoundingName, bidders: number): Promised {
  const guarantees: Record<RoundingName, Promised> = {
    "one-step": { fraction: 1, needs: "additive" },
    "two-step": { fraction: 1 / 2, needs: "xos" },
    "two-player": { fraction: 3 / 4, needs: "xos" },
    "three-step": { fraction: 1 - 1 / Math.E, needs: "xos" },
    fair: { fraction: 1 - (1 - 1 / bidders) ** bidders, needs: "xos" },
    "guiding-graph": { fraction: 1 / 2, needs: "subadditive" },
  };
  return guarantees[rounding];
}
