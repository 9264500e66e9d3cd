import { commitmentTo } from "../../shared/draw/commitments.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { sizeOf } from "../../shared/mechanisms/rules.js";
import { briefsOf } from "../../shared/protocol/merged.js";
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
import { receiptOf } from "../mechanism/draw/conclude.js";
import { freezesOf } from "../mechanism/ports/oracle.js";
import { joinCodeOf } from "./join-code.js";
import { slotsOf } from "./slots.js";
import type { AuctionState, Role } from "./state.js";

// This file is the one filter between an auction and its participants. Apart from a seat's own queries and the
// host's downloads, nothing reaches them that is not built here.

/** The auction as it stands: what is saved, and what is only so at this moment. */
export interface Scene {
  state: AuctionState;
  hold: View["hold"];
  progress: Progress | null;
  remainingMs: number | null;
  deadlineMs: number | null;
  drawOf(seat: number): DrawView | undefined;
  isAwaited(seat: number): boolean;
  isConnected(seatId: number): boolean;
}

export function announcementOf({ created, seats, terms, photos, edits }: AuctionState): Announcement {
  const { id, name, description, currency, items, settings, secrets } = created;
  const [rules, size] = [rulesOf(settings), sizeOf({ seats, items })];
  const k = terms?.k ?? rules.slots(settings, size);
  return {
    id,
    name,
    description,
    currency,
    items: items.map((item) => (photos.has(item.name) ? { ...item, photo: photos.get(item.name) } : item)),
    ...(edits.length > 0 && { edits }),
    seatCount: seats.length,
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

function bidderView(scene: Scene, seatId: number): BidderView {
  const { state } = scene;
  const position = state.positionOf(seatId);
  const { name, player, profile, dealt, valuation, keep = false, notices = [] } = state.seats[position];
  return {
    role: "bidder",
    ...statusOf(scene, false),
    name,
    ready: profile !== undefined,
    ...(state.terms ? briefsOf(state.terms)(position) : { interest: profile?.interest ?? null }),
    lodged: player !== "person",
    ...(valuation && { lodgement: { valuation, keep } }),
    ...(notices.length > 0 && { notices }),
    dealt: dealt ?? null,
    frozen: freezesOf(state.record, position),
    draw: scene.drawOf(position) ?? null,
    receipt: state.terms && state.conclusion ? receiptOf(state.terms, state.conclusion, position) : null,
  };
}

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

function hostView(scene: Scene): HostView {
  const { state, progress, remainingMs } = scene;
  const seats = publicSeats(scene).map((seat, position) => ({
    ...seat,
    complements: state.seats[position].profile?.complements ?? false,
    frozen: freezesOf(state.record, position),
    absent: seat.player === "person" && !seat.connected,
    dealt: state.seats[position].dealt !== undefined,
  }));
  const round = state.record.rounds.length;
  return {
    role: "host",
    ...statusOf(scene, true),
    round,
    remainingMs,
    deadlineMs: scene.deadlineMs,
    lottery: state.conclusion ? slotsOf(state.conclusion) : null,
    progress,
    history: state.history,
    seats,
    joinCode: joinCodeOf(state),
    deal: state.dealing.type ?? null,
    result: state.conclusion?.result ?? null,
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
  const result = state.conclusion?.result;
  return {
    role: "screen",
    ...statusOf(scene, false),
    round: state.record.rounds.length,
    remainingMs,
    deadlineMs: scene.deadlineMs,
    lottery: state.conclusion ? slotsOf(state.conclusion) : null,
    progress: progress && scaled(progress),
    history: state.history.map(scaled),
    seats: publicSeats(scene),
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

export function viewFor(role: Role, scene: Scene): View {
  if (role.kind === "bidder") return bidderView(scene, role.seatId);
  if (role.kind === "host") return hostView(scene);
  return role.kind === "screen" ? screenView(scene) : { role: "join", ...statusOf(scene, false) };
}
