import type { Witnessed } from "../../../shared/draw/witness.js";
import type { Edit } from "../../../shared/protocol/changes.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { carried } from "../../../shared/valuations/carry.js";
import type { Answered } from "./worker-messages.js";

/** What this browser keeps of one seat in one auction. It is a stored format: add to it, and change nothing. */
export interface Kept {
  /** What this page bids from. It goes to the worker, and no further. */
  valuation: ValuationSpec | null;
  /** The dealt values that she last saw, as JSON. */
  dealt: string;
  /** The lodged bids that she has opened the form to change. */
  changing: ValuationSpec | null;
  /** The revision of the lots to which those three refer. */
  revision: number;
  stepMode: boolean;
  witnessed: Witnessed;
  /** Newest first. */
  answers: Answered[];
  drawSeen: boolean;
}

export function nothingKept(): Kept {
  return {
    valuation: null,
    dealt: "null",
    changing: null,
    revision: 0,
    stepMode: false,
    witnessed: {},
    answers: [],
    drawSeen: false,
  };
}

export const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Null if the edits leave no valuation of its type that says the same. */
export function afterEdits(valuation: ValuationSpec | null, edits: readonly Edit[]): ValuationSpec | null {
  try {
    return valuation && edits.reduce(carried, valuation);
  } catch {
    return null;
  }
}

/** Brings what was kept up to date with the server. An edit of the lots renames dealt values, and is no new deal. */
export function caughtUp(
  kept: Kept,
  { edits = [] }: Pick<Announcement, "edits">,
  view: Pick<BidderView, "dealt" | "lodgement">,
): { news: Pick<Kept, "valuation" | "dealt" | "changing" | "revision">; redealt: boolean } {
  const missed = edits.slice(kept.revision);
  const redealt = !same(afterEdits(JSON.parse(kept.dealt), missed), view.dealt);
  const changing = afterEdits(kept.changing, missed);
  return {
    redealt,
    news: {
      // What she has lodged, perhaps on another device, takes the place of whatever this one holds.
      valuation: redealt || view.lodgement ? null : afterEdits(kept.valuation, missed),
      dealt: JSON.stringify(view.dealt),
      changing: same(changing, view.lodgement?.valuation) ? changing : null,
      revision: edits.length,
    },
  };
}
