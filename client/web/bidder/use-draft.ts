import { useEffect, useMemo } from "preact/hooks";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { useKept } from "../common/storage.js";
import { carriedDraft } from "./carry-draft.js";
import { blankDraft, type Draft, lotsTyped } from "./draft.js";
import { draftOf } from "./filled-draft.js";
import { same } from "./kept-seat.js";
import { readDraft } from "./read-draft.js";

export interface DraftControl {
  draft: Draft;
  change(change: Partial<Draft>): void;
  /** The host has dealt values that she has neither taken nor declined. Only typing of her own keeps them waiting. */
  dealWaits: boolean;
  takeDeal(): void;
  declineDeal(): void;
  /** Fills the form with what she has lodged. */
  openLodged(): void;
  /** Whether the form says just this. */
  says(valuation: ValuationSpec): boolean;
}

/** The draft is kept by token, so it is still there when the host runs the auction again. */
export function useDraft(token: string, auction: Announcement, view: BidderView): DraftControl {
  const { items } = auction;
  const [stored, update] = useKept(`draft:${token}`, blankDraft);
  const draft = useMemo(() => carriedDraft(stored, auction), [stored, auction.edits?.length]);
  const change = (news: Partial<Draft>): void => update((before) => ({ ...carriedDraft(before, auction), ...news }));
  useEffect(() => void (draft !== stored && change({})), [draft]);

  const says = (valuation: ValuationSpec): boolean => {
    const own = readDraft(draft, items).valuation;
    // Both go through the form, which puts lots and groups in its own order.
    const tidy = (spec: ValuationSpec): unknown =>
      readDraft({ ...blankDraft(), ...draftOf(spec, items, "") }, items).valuation;
    return own !== undefined && same(tidy(own), tidy(valuation));
  };

  const dealt = JSON.stringify(view.dealt);
  const takeDeal = (): void =>
    void (view.dealt && change({ ...draftOf(view.dealt, items, "the values dealt to you"), dealt }));
  const newlyDealt = view.dealt !== null && dealt !== draft.dealt;
  const isOwn = (): boolean =>
    (lotsTyped(draft).size > 0 || draft.file !== null) && !(draft.dealt !== "null" && says(JSON.parse(draft.dealt)));
  const dealWaits = newlyDealt && isOwn();
  useEffect(() => void (newlyDealt && !dealWaits && takeDeal()), [dealt, newlyDealt]);

  return {
    draft,
    change,
    dealWaits,
    takeDeal,
    declineDeal: () => change({ dealt }),
    openLodged() {
      if (!view.lodgement) return;
      const { valuation, keep } = view.lodgement;
      const fields = !says(valuation) && draftOf(valuation, items, "the bids that you saved");
      change({ ...fields, keep, privacy: "lodged", dealt, news: [] });
    },
    says,
  };
}
