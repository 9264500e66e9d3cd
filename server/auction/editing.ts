import { invalidInput, LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { count, didYouMean, quote } from "../../shared/basics/text.js";
import { parseMarket } from "../../shared/files/market.js";
import { type Admission, admissionTo } from "../../shared/model/admission.js";
import { awardTermsOf } from "../../shared/protocol/award-rules.js";
import type { Edit } from "../../shared/protocol/changes.js";
import type { EditRequest } from "../../shared/protocol/http.js";
import { type Item, quantityOf } from "../../shared/protocol/market.js";
import { carried, touching } from "../../shared/valuations/carry.js";
import { termsOf } from "../mechanism/conduct.js";
import type { Catalogue, JournalEntry, Seat } from "./journal.js";
import { withLodging } from "./lodging.js";
import { told } from "./notices.js";
import type { AuctionState } from "./state.js";

/** For each lot of the new list, the lot that it was until now, if any. */
function formerLots(before: readonly Item[], after: NonNullable<EditRequest["items"]>): (Item | undefined)[] {
  const unclaimed = new Map(before.map((item) => [item.name, item]));
  const claim = (name: string): Item | undefined => {
    const item = unclaimed.get(name);
    unclaimed.delete(name);
    return item;
  };
  const named = after.map(({ was }) => {
    const item = was ? claim(was) : undefined;
    if (!was || item) return item;
    const names = before.map(({ name }) => name);
    if (names.includes(was)) throw invalidInput(`two lots cannot both have been ${quote(was)}`);
    throw invalidInput(`there is no lot ${quote(was)} to rename.${didYouMean(was, names)}`);
  });
  return after.map(({ name, was }, at) => (was === undefined ? claim(name) : named[at]));
}

function changesOfLot(old: Item | undefined, now: Item): Edit {
  if (!old) return [{ kind: "added", lot: now.name }];
  const lot = old.name;
  const edit: Edit = [];
  if (now.name !== lot) edit.push({ kind: "renamed", lot, to: now.name });
  if (now.reserve !== old.reserve) edit.push({ kind: "reserve", lot, from: old.reserve, to: now.reserve });
  if (quantityOf(now) !== quantityOf(old))
    edit.push({ kind: "quantity", lot, from: quantityOf(old), to: quantityOf(now) });
  if ((now.description ?? "") !== (old.description ?? "")) edit.push({ kind: "description", lot });
  return edit;
}

function changesOf(before: Catalogue, after: Catalogue, former: readonly (Item | undefined)[]): Edit {
  const kept = new Set(former);
  const edit = after.items.flatMap((item, at) => changesOfLot(former[at], item));
  for (const item of before.items) if (!kept.has(item)) edit.push({ kind: "removed", lot: item.name });
  if (after.currency !== before.currency)
    edit.push({ kind: "currency", from: before.currency ?? null, to: after.currency ?? null });
  if ((after.description ?? "") !== (before.description ?? "")) edit.push({ kind: "sale-description" });
  return edit;
}

function withValuesCarried(seat: Seat, edit: Edit, admit: Admission): Seat {
  const place = `the values of ${quote(seat.name)} would not fit these lots`;
  const dealt = within(place, () => {
    const values = seat.dealt && carried(seat.dealt, edit);
    if (values) admit(values, { live: true });
    return values;
  });
  try {
    const valuation = seat.valuation && carried(seat.valuation, edit);
    return { ...seat, dealt, valuation, profile: valuation ? admit(valuation) : seat.profile };
  } catch (error) {
    if (!(error instanceof LotwiseError)) throw error;
    // The cause could tell the host of a sealed bid.
    throw invalidInput(
      seat.player === "bot" ? `${place}: ${error.message}` : `${place}. Ask that bidder to change them first`,
    );
  }
}

/** Once bids lie sealed, the host may not change the terms against them. `structural` is an edit that no change names. */
function checkSealedEdit({ created, hasBids, seats }: AuctionState, edit: Edit, structural: boolean): void {
  const raised = edit.find((change) => change.kind === "reserve" && change.to > change.from);
  if (hasBids && raised && "lot" in raised)
    throw invalidInput(`the reserve of ${quote(raised.lot)} cannot rise, since sealed bids have been made`);
  const offered = created.side === "buy" && (hasBids || seats.some(({ offer, earlierOffer }) => offer ?? earlierOffer));
  if (offered && (structural || edit.some(({ kind }) => !kind.endsWith("description"))))
    throw invalidInput("offers have been made, so only descriptions can change");
}

/** What to save for an edit of the catalogue; nothing if it changes nothing. */
export function editEntry(state: AuctionState, request: EditRequest): JournalEntry | undefined {
  state.requireLobby("its lots are fixed");
  const { created: before, edits } = state;
  if ((request.revision ?? edits.length) !== edits.length)
    throw new LotwiseError("wrong-phase", "the lots were edited somewhere else meanwhile. Load them again");
  const { description = before.description, currency = before.currency } = request;
  const listed: NonNullable<EditRequest["items"]> = request.items ?? before.items;
  const { items } = parseMarket({
    ...awardTermsOf(before),
    items: listed.map(({ was: _, ...item }) => item),
    bidders: state.seats.map(({ name }) => ({ name })),
  });
  const catalogue = { description: description || undefined, currency: currency ?? undefined, items };
  const former = formerLots(before.items, listed);
  const edit = changesOf(before, catalogue, former);
  const renumbered =
    items.length !== before.items.length ||
    items.some((item, at) => former[at] !== before.items[at] || quantityOf(item) !== quantityOf(before.items[at]));
  const recosted = items.some(({ ceiling }, at) => ceiling !== former[at]?.ceiling);
  const refiled = items.some(
    ({ category, number }, at) => category !== former[at]?.category || number !== former[at]?.number,
  );
  if (edit.length === 0 && !renumbered && !recosted && !refiled) return undefined;
  checkSealedEdit(state, edit, renumbered || recosted);
  if (edits.length >= LIMITS.edits)
    throw new LotwiseError("too-large", `an auction can be edited at most ${count(LIMITS.edits, "time")}`);

  const bidders = state.seats.filter(({ player, profile }) => player !== "bot" && profile).length;
  if (before.currency && catalogue.currency !== before.currency && bidders > 0 && !request.sameAmounts) {
    throw invalidInput(
      `${count(bidders, "person has", "people have")} bid in ${before.currency}, and amounts are not converted. Confirm (sameAmounts) that the same numbers are to stand`,
    );
  }
  termsOf({ ...before, ...catalogue, seats: state.seats });

  const admit = admissionTo({ ...before, items });
  const admitBefore = admissionTo(before);
  const lotsOf = ({ profile, dealt, lots }: Seat): string[] => {
    if (!profile && lots) return lots;
    const own = profile ?? (dealt && admitBefore(dealt));
    return own ? (own.interest?.map((item) => before.items[item]) ?? before.items).map(({ name }) => name) : [];
  };
  const nameNow = new Map(former.flatMap((old, at) => (old ? [[old.name, items[at].name]] : [])));
  const seats = state.seats.flatMap((seat) => {
    const lots = lotsOf(seat);
    const after = told(
      withLodging(state, seat, withValuesCarried(seat, edit, admit), "edit"),
      state.serial + 1,
      touching(edit, lots),
    );
    // Her values are on her own device, which must number them anew before she is ready again.
    if (seat.player === "person" && (seat.profile ? renumbered : seat.lots))
      Object.assign(after, { profile: undefined, lots: lots.flatMap((lot) => nameNow.get(lot) ?? []) });
    return JSON.stringify(after) === JSON.stringify(seat) ? [] : [after];
  });
  return { type: "edited", catalogue, edit, seats };
}
