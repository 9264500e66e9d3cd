import { isActive } from "../../shared/collection/accounts.js";
import { commitmentTo } from "../../shared/draw/commitments.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { sizeOf } from "../../shared/mechanisms/rules.js";
import { awardTermsOf } from "../../shared/protocol/award-rules.js";
import type { MailStatus } from "../../shared/protocol/mail.js";
import { briefsOf } from "../../shared/protocol/merged.js";
import { type AnyReceipt, type AnyResult, isTender } from "../../shared/protocol/tender-result.js";
import type { Conclusion } from "../../shared/protocol/transcript.js";
import type {
  Announcement,
  BidderView,
  DrawView,
  HostView,
  Progress,
  PublicSeat,
  ScreenView,
  View,
} from "../../shared/protocol/views.js";
import { receiptOf } from "../mechanism/conduct.js";
import { freezesOf } from "../mechanism/ports/oracle.js";
import { accountsIn, unsoldIn } from "./collection.js";
import { joinCodeOf } from "./join-code.js";
import type { Seat } from "./journal.js";
import { acknowledgementOf, type Credentials, mayRead } from "./lodging.js";
import { slotsOf } from "./slots.js";
import { hiddenTermsOf } from "./start.js";
import type { AuctionState, Role } from "./state.js";
import { hashToken } from "./tokens.js";
import { unbidIn, unbidShownIn } from "./unbid.js";

// This file is the one filter between an auction and its participants. Apart from a seat's own queries and the
// host's downloads, nothing reaches them that is not built here.

/** The auction as it stands: what is saved, and what is only so at this moment. */
export interface Scene {
  state: AuctionState;
  hold: View["hold"];
  progress: Progress | null;
  remainingMs: number | null;
  deadlineMs: number | null;
  sendsMail: boolean;
  mailStatus(): MailStatus | undefined;
  drawOf(seat: number): DrawView | undefined;
  isAwaited(seat: number): boolean;
  isConnected(seatId: number): boolean;
}

/** A tender's suppliers are not told its rules, how many they are, or its ceilings unless it shows them. */
export function announcementOf({ state, sendsMail }: Scene, forHost = false): Announcement {
  const { created, seats, terms, photos, edits } = state;
  const { id, name, description, currency, items, settings, secrets, round, organiser, logo, demo } = created;
  const [rules, size] = [rulesOf(settings), sizeOf({ seats, items })];
  const k = terms?.k ?? rules.slots(settings, size);
  const hidden = hiddenTermsOf(state);
  const discreet = hidden !== undefined && !forHost;
  const plain = !discreet && photos.size === 0;
  return {
    id,
    name,
    description,
    currency,
    items: plain
      ? items
      : items.map((item) => ({
          ...item,
          ...(discreet && !settings.showCeilings && { ceiling: undefined }),
          ...(photos.has(item.name) && { photo: photos.get(item.name) }),
        })),
    ...awardTermsOf(discreet ? { side: created.side, overbuy: created.overbuy } : created),
    ...(hidden && { hidden }),
    ...(round && { round }),
    ...((organiser ?? logo) && { organiser: { ...organiser, logo } }),
    ...(sendsMail && { sendsMail }),
    ...(demo && { demo }),
    ...(edits.length > 0 && { edits }),
    seatCount: discreet ? 0 : seats.length,
    settings,
    k,
    abortBound: rules.abortBound(size, k),
    commitment: commitmentTo(secrets.secret),
  };
}

function statusOf({ state, hold }: Scene, forHost: boolean): Pick<View, "phase" | "hold" | "next"> {
  // The cause of a hold can name welfare figures, or the server's folders.
  return {
    phase: state.phase,
    hold: hold && (forHost ? hold : { kind: hold.kind, message: "The auction is waiting for its host." }),
    next: state.next,
  };
}

const withUnbid = (unbid?: number[]): { unbid?: number[] } => (unbid ? { unbid } : {});

/** All that would tell a reader anything of her bids. */
function ownBids(state: AuctionState, position: number): Pick<BidderView, "interest"> & Partial<BidderView> {
  const seat = state.seats[position];
  const { profile, valuation, offer, earlierOffer, keep = false, notices = [] } = seat;
  const acknowledgement = acknowledgementOf(state, seat);
  return {
    // Which lots were merged follows from her rivals' bids, and a sealed seat has no need to know.
    ...(state.terms && !state.created.settings.sealed
      ? briefsOf(state.terms)(position)
      : { interest: profile?.interest ?? null }),
    ...(valuation && { lodgement: { valuation, keep } }),
    ...(offer && { offer }),
    ...(earlierOffer && { earlierOffer }),
    ...(acknowledgement && { acknowledgement }),
    ...(notices.length > 0 && { notices }),
  };
}

function mailOf({ email, ownEmail }: Seat, { secretHash }: Credentials): Pick<BidderView, "mail"> {
  return email ? { mail: ownEmail?.secret && hashToken(ownEmail.secret) === secretHash ? "own" : "other" } : {};
}

function afterSale(state: AuctionState, position: number): Pick<BidderView, "unsold" | "account" | "demo"> {
  const sale = saleOf(state);
  if (!sale) return {};
  const account = accountsIn(state)[position];
  return {
    unsold: unsoldIn(state),
    ...(isActive(account) && { account }),
    ...(state.created.demo && { demo: { result: sale.result, lottery: slotsOf(sale) } }),
  };
}

function bidderView(scene: Scene, seatId: number, credentials: Credentials): BidderView<AnyReceipt> {
  const { state } = scene;
  const position = state.positionOf(seatId);
  const seat = state.seats[position];
  const { name, player, profile, dealt, handicap, lodgings } = seat;
  return {
    role: "bidder",
    ...statusOf(scene, false),
    name,
    ready: profile !== undefined,
    lodged: player !== "person",
    ...(mayRead(state, seat, credentials) ? ownBids(state, position) : { interest: null, concealed: true }),
    ...(handicap && { handicap }),
    ...(lodgings && { lodgings: lodgings.map(({ at, by, digest }) => ({ at, by, withdrawn: digest === null })) }),
    dealt: dealt ?? null,
    frozen: freezesOf(state.record, position),
    draw: scene.drawOf(position) ?? null,
    receipt: state.terms && state.conclusion ? receiptOf(state.terms, state.conclusion, position) : null,
    ...mailOf(seat, credentials),
    ...withUnbid(unbidShownIn(state)),
    ...afterSale(state, position),
  };
}

const saleOf = ({ conclusion }: AuctionState): Conclusion | undefined =>
  conclusion && !isTender(conclusion.result) ? (conclusion as Conclusion) : undefined;

function publicSeats(scene: Scene): PublicSeat[] {
  return scene.state.seats.map(({ id, name, player, profile }, position) => ({
    id,
    name,
    player,
    connected: scene.isConnected(id),
    ready: profile !== undefined,
    awaited: scene.isAwaited(position),
  }));
}

function hostView(scene: Scene): HostView<AnyResult> {
  const { state, progress, remainingMs } = scene;
  const [sale, sealed] = [saleOf(state), state.created.settings.sealed];
  const seats = publicSeats(scene).map((seat, position) => ({
    ...seat,
    complements: (!sealed && state.seats[position].profile?.complements) ?? false,
    frozen: freezesOf(state.record, position),
    absent: seat.player === "person" && (Boolean(sealed) || !seat.connected),
    handicap: state.seats[position].handicap,
    lodgedAt: seat.ready ? state.seats[position].lodgings?.at(-1)?.at : undefined,
    dealt: state.seats[position].dealt !== undefined,
    email: state.seats[position].email,
  }));
  const round = state.record.rounds.length;
  return {
    role: "host",
    ...statusOf(scene, true),
    round,
    remainingMs,
    deadlineMs: scene.deadlineMs,
    lottery: sale ? slotsOf(sale) : null,
    progress,
    history: state.history,
    seats,
    joinCode: joinCodeOf(state),
    deal: state.dealing.type ?? null,
    result: state.conclusion?.result ?? null,
    ...withUnbid(unbidIn(state)),
    mail: scene.mailStatus(),
    ...(state.ledger.length > 0 && { ledger: state.ledger }),
    ...(state.debriefShown && { debriefShown: true }),
  };
}

function screenView(scene: Scene): ScreenView {
  const { state, progress, remainingMs } = scene;
  const whole = state.history.at(-1)?.bound || Infinity;
  const scaled = <T extends { best: number; bound: number | null }>(point: T): T => ({
    ...point,
    best: point.best / whole,
    bound: point.bound && point.bound / whole,
  });
  const sale = saleOf(state);
  const result = sale?.result;
  const { side, settings } = state.created;
  return {
    role: "screen",
    ...statusOf(scene, false),
    round: state.record.rounds.length,
    remainingMs,
    deadlineMs: scene.deadlineMs,
    lottery: sale ? slotsOf(sale) : null,
    progress: progress && { ...scaled(progress), ...(settings.sealed && { prices: [] }) },
    history: state.history.map(scaled),
    ...(state.debriefShown && { debriefShown: true }),
    seats: side === "buy" ? [] : publicSeats(scene),
    result: result
      ? {
          aborted: result.aborted,
          ...(result.gap !== undefined && { stoppedEarly: true as const }),
          winners: result.bidders
            .filter(({ items }) => items.length > 0)
            .map(({ name, items, bot }) => ({ name, items, bot })),
          unsold: result.unsold,
        }
      : null,
  };
}

export function viewFor(role: Role, scene: Scene, credentials: Credentials): View {
  if (role.kind === "bidder") return bidderView(scene, role.seatId, credentials);
  if (role.kind === "host") return hostView(scene);
  return role.kind === "screen"
    ? screenView(scene)
    : { role: "join", ...statusOf(scene, false), ...withUnbid(unbidShownIn(scene.state)) };
}
