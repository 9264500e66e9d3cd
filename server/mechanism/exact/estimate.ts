import type { Economy } from "../../../shared/protocol/transcript.js";
import type { Packing } from "../bids/column.js";
import { allocationOf, whole } from "../bids/solution.js";

/** A comparison whose search was not finished. */
export function estimateOf(without: number | null, incumbent: Packing): Economy {
  return { without, allocation: allocationOf(whole(incumbent)), prices: [], estimate: true };
}
