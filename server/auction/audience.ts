import { LotwiseError } from "../../shared/basics/errors.js";
import { lazy } from "../../shared/basics/lazy.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { PROTOCOL_VERSION, type QueriesMessage, type ServerMessage } from "../../shared/protocol/messages.js";
import type { Announcement } from "../../shared/protocol/views.js";
import type { JournalEntry } from "./journal.js";
import type { Credentials } from "./lodging.js";
import { protocolRefusal } from "./protocols.js";
import { RateLimit } from "./rate-limit.js";
import type { Role } from "./state.js";
import { unbidShownIn } from "./unbid.js";
import { announcementOf, type Scene, viewFor } from "./views.js";

/** A connection, whatever carries it. */
export interface Peer {
  send(message: ServerMessage): void;
  /** Tells it why, and closes it: for good, unless `fatal` is false. */
  dismiss(reason: LotwiseError, fatal?: boolean): void;
}

export interface Guest extends Credentials {
  peer: Peer;
  role: Role;
  /** What let it in, unless that was the operator's token. */
  tokenHash?: string;
}

const WATCHER_INTERVAL_MS = 200;
const UNBID_INTERVAL_MS = 2000;

/** The connections to one auction, and what to tell each of them when. */
export class Audience {
  private readonly bidders = new Map<number, Guest>();
  private readonly watchers = new Set<Guest>();
  private readonly rates = new Map<string, RateLimit>();
  private readonly announced = new WeakMap<Guest, { auction: Announcement; serial: number }>();
  private watcherTimer: NodeJS.Timeout | undefined;
  private unbidTimer: NodeJS.Timeout | undefined;
  private unbidShown: string | undefined;

  constructor(
    private readonly scene: () => Scene,
    private readonly queriesFor: (seatId: number) => QueriesMessage | undefined,
  ) {}

  get bidderCount(): number {
    return this.bidders.size;
  }

  isConnected(seatId: number): boolean {
    return this.bidders.has(seatId);
  }

  /** A seat's allowance outlives its socket, so reconnecting does not refill it. */
  rateOf(role: Role): RateLimit {
    const key = role.kind === "bidder" ? String(role.seatId) : role.kind;
    const rate = this.rates.get(key) ?? new RateLimit(LIMITS.messagesPerSecond, LIMITS.messageBurst);
    this.rates.set(key, rate);
    return rate;
  }

  admit(guest: Guest): void {
    const { role } = guest;
    if (role.kind === "bidder") {
      const old = this.bidders.get(role.seatId);
      this.bidders.set(role.seatId, guest);
      old?.peer.dismiss(new LotwiseError("replaced", "this seat was opened somewhere else"));
    } else this.watchers.add(guest);
    this.announce([guest]);
    this.show(guest);
    if (role.kind === "bidder") this.deliver(role.seatId);
  }

  leave(guest: Guest): void {
    this.watchers.delete(guest);
    if (guest.role.kind === "bidder" && this.bidders.get(guest.role.seatId) === guest)
      this.bidders.delete(guest.role.seatId);
    this.touchWatchers();
  }

  /** Sends the seat her open queries, if she has any. */
  deliver(seatId: number): void {
    const message = this.queriesFor(seatId);
    if (message) this.bidders.get(seatId)?.peer.send(message);
    this.touchWatchers();
  }

  showSeat(seatId: number): void {
    const guest = this.bidders.get(seatId);
    if (guest) this.show(guest);
  }

  showAll(): void {
    this.unbidShown = unbidShownIn(this.scene().state)?.join();
    for (const guest of this.everyone()) this.show(guest);
  }

  /** Watchers get the latest state a few times a second, however fast it changes. */
  touchWatchers(): void {
    if (this.watchers.size === 0) return;
    this.watcherTimer ??= setTimeout(() => {
      this.watcherTimer = undefined;
      for (const guest of this.watchers) this.show(guest);
    }, WATCHER_INTERVAL_MS).unref();
  }

  /** Tells those concerned of an entry that has been saved. */
  follow(entry: JournalEntry, phaseChanged: boolean): void {
    const { state } = this.scene();
    const seatsChanged = entry.type === "seats" || entry.type === "seat-removed";
    if (seatsChanged || entry.type === "token") {
      const valid = new Set([
        ...Object.values(state.tokenHashes),
        ...state.seats.flatMap(({ tokenHash, aliases = [] }) => [tokenHash, ...aliases]),
      ]);
      for (const guest of this.everyone()) {
        if (guest.tokenHash === undefined || valid.has(guest.tokenHash)) continue;
        this.dismiss(guest, new LotwiseError("unauthorized", "the host has withdrawn this link"));
      }
    }
    const amended = entry.type === "edited" || entry.type === "closing";
    for (const guest of amended ? this.everyone() : []) {
      const refusal = protocolRefusal(guest.protocol ?? PROTOCOL_VERSION, state, guest.role);
      if (refusal) this.dismiss(guest, refusal);
    }
    const restyled = ["photo", "logo", "organiser"].includes(entry.type);
    if (entry.type === "started" || restyled || seatsChanged || amended) this.announce(this.everyone());
    if (seatsChanged) this.followUnbid();
    if (phaseChanged || amended || restyled || ["hold", "accepted", "decision", "rerun"].includes(entry.type))
      this.showAll();
    else if (entry.type === "posting")
      this.showSeat(state.seats.find(({ name }) => name === entry.posting.name)?.id ?? -1);
    else if (entry.type === "seats") for (const { id } of entry.seats) this.showSeat(id);
    else if (entry.type === "frozen") this.showSeat(state.seats[entry.seat].id);
    this.touchWatchers();
  }

  dismissAll(reason: LotwiseError, fatal = true): void {
    for (const guest of this.everyone()) this.dismiss(guest, reason, fatal);
  }

  /** Only so often, or one bidder who toggles a bid could keep the server writing to all the others. */
  private followUnbid(): void {
    const current = (): string | undefined => unbidShownIn(this.scene().state)?.join();
    if (current() === undefined) return;
    this.unbidTimer ??= setTimeout(() => {
      this.unbidTimer = undefined;
      if (current() !== this.unbidShown) this.showAll();
    }, UNBID_INTERVAL_MS).unref();
  }

  private dismiss(guest: Guest, reason: LotwiseError, fatal = true): void {
    this.leave(guest);
    guest.peer.dismiss(reason, fatal);
  }

  private everyone(): Guest[] {
    return [...this.bidders.values(), ...this.watchers];
  }

  /** In the lobby a bidder hears of an arrival only when k changes: a long list of items for each would be too much. */
  private announce(guests: readonly Guest[]): void {
    const scene = this.scene();
    const { state } = scene;
    const [forHost, forOthers] = [true, false].map((host) => lazy(() => announcementOf(scene, host)));
    for (const guest of guests) {
      const auction = guest.role.kind === "host" ? forHost() : forOthers();
      const last = this.announced.get(guest);
      const known = last?.serial === state.serial ? last.auction : undefined;
      const minor = guest.role.kind === "bidder" && state.phase === "lobby";
      if (known?.k === auction.k && known.hidden === auction.hidden && (minor || known.seatCount === auction.seatCount))
        continue;
      this.announced.set(guest, { auction, serial: state.serial });
      guest.peer.send({ type: "auction", protocol: guest.protocol ?? PROTOCOL_VERSION, auction });
    }
  }

  private show(guest: Guest): void {
    guest.peer.send({ type: "state", state: viewFor(guest.role, this.scene(), guest) });
  }
}
