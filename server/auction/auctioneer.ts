import { LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { quote } from "../../shared/basics/text.js";
import { secretsFrom } from "../../shared/draw/commitments.js";
import { admissionTo } from "../../shared/model/admission.js";
import { awardTermsOf } from "../../shared/protocol/award-rules.js";
import type { Debrief, Standings } from "../../shared/protocol/debrief.js";
import type { Created, SharedRole } from "../../shared/protocol/http.js";
import type { Market } from "../../shared/protocol/market.js";
import type { Organiser } from "../../shared/protocol/organiser.js";
import type { Settings } from "../../shared/protocol/settings.js";
import type { AnyTranscript } from "../../shared/protocol/transcript.js";
import { isOver, type Summary } from "../../shared/protocol/views.js";
import { termsOf, transcriptOf } from "../mechanism/conduct.js";
import { Auction, type Services } from "./auction.js";
import { checkClosingTime } from "./closing.js";
import { type Custody, moving, SOLE_CUSTODY } from "./custody.js";
import { Debriefer } from "./debrief.js";
import { joinCodeOf, joinPassOf, tidyCode } from "./join-code.js";
import { BULKY_ENTRIES, type CreatedEntry } from "./journal.js";
import { newSeat, type Seating } from "./lobby.js";
import { withLodging } from "./lodging.js";
import { withLetters } from "./mail/mailroom.js";
import { ownTurn } from "./pacing.js";
import { seatsAgain } from "./rerun.js";
import { saveEntry } from "./save.js";
import { AuctionState, type Role } from "./state.js";
import { hashToken, newAuctionId, newToken } from "./tokens.js";

export interface Access {
  auction: Auction;
  role: Role;
  /** Absent for the operator, who may host any auction. */
  tokenHash?: string;
}

interface CreateOptions {
  /** Makes the draw repeatable, and so predictable: it is for trials, and no route accepts it. */
  seed?: string;
  seating?(name: string): Seating;
  organiser?: Organiser;
  demo?: true;
}

/** The whole list is read in pages of this size, between which the server does its other work. */
const LIST_STEP = 500;

/** All the auctions that one server owns, and who may enter them. */
export class Auctioneer {
  private readonly open = new Map<string, Auction>();
  /** An auction that is over stays in memory only while someone is looking at it. */
  private readonly past = new Map<string, WeakRef<Auction>>();
  private readonly forgetter = new FinalizationRegistry<string>((id) => {
    if (!this.past.get(id)?.deref()) this.past.delete(id);
  });
  /** Those being created or read, so that no auction is ever in memory twice. */
  private readonly arriving = new Map<string, Promise<Auction | undefined>>();
  /** Why no auction may be taken up just now. */
  private suspension: LotwiseError | undefined;
  /** What was read or begun before a suspension is out of date after it. */
  private suspensions = 0;
  private readonly debriefer = new Debriefer((auction) => this.transcript(auction));
  private readonly operatorHash: string;

  constructor(
    readonly services: Services,
    operatorToken: string,
    private readonly custody: Custody = SOLE_CUSTODY,
  ) {
    this.operatorHash = hashToken(operatorToken);
  }

  get openCount(): number {
    return this.open.size;
  }

  get unfinished(): Auction[] {
    return [...this.open.values()];
  }

  /** Takes up every auction that was not over when the server last stopped, or had mail to send. */
  async recover(): Promise<void> {
    for (const { id } of await this.services.store.list("unfinished")) await this.resume(id);
  }

  /** Takes up an auction that has come into this server's custody. */
  async resume(id: string): Promise<void> {
    await this.find(id);
  }

  isOperator(token: string): boolean {
    const tokenHash = hashToken(token);
    return tokenHash === this.operatorHash || this.custody.knowsOperator(tokenHash);
  }

  /** A stranger learns nothing, not even whether the auction exists. */
  async access(id: string, token: string): Promise<Access> {
    const auction = await this.find(id);
    if (this.isOperator(token)) {
      if (!auction) throw new LotwiseError("not-found", "there is no such auction");
      return { auction, role: { kind: "host" } };
    }
    const tokenHash = hashToken(token);
    const pass = auction && joinPassOf(auction.state);
    const role: Role | undefined =
      pass && hashToken(pass) === tokenHash ? { kind: "join" } : auction?.state.roleOf(tokenHash);
    if (!auction || !role)
      throw new LotwiseError("unauthorized", "this link or token is not valid here. Ask the host for a new one");
    return { auction, role, tokenHash };
  }

  /** The auction that a typed join code belongs to, and a token with which to join it. */
  async redeem(typed: string): Promise<{ auction: string; token: string } | undefined> {
    const code = tidyCode(typed);
    const state = [...this.open.values()].find((auction) => joinCodeOf(auction.state) === code)?.state;
    const token = state && joinPassOf(state);
    return state && token ? { auction: state.id, token } : this.custody.redeem(code);
  }

  /** Covers this run, those before it, and the later ones that have the same host's token. */
  async debrief({ state }: Auction): Promise<Debrief> {
    const series = await this.services.store.list({ series: state.created.series ?? state.id });
    const ids = series.map(({ id }) => id).reverse();
    const runs = await Promise.all(ids.map((id) => this.lookAt(id)));
    const isHers = (run: Auction, at: number): boolean =>
      at <= ids.indexOf(state.id) || run.state.tokenHashes.host === state.tokenHashes.host;
    return this.debriefer.debrief(runs.flatMap((run, at) => (run && isHers(run, at) ? [run] : [])));
  }

  /** Of this run alone. */
  standings(auction: Auction): Promise<Standings> {
    return this.debriefer.standings(auction);
  }

  /** Newest first. */
  async list(): Promise<Summary[]> {
    const all: Summary[] = [];
    for (let before: number | undefined; ; await ownTurn()) {
      const { auctions, next } = await this.services.store.page(LIST_STEP, before);
      all.push(...auctions);
      if (next === null) return all;
      before = next;
    }
  }

  async create(
    market: Market,
    settings: Settings,
    { seed, seating, organiser, demo }: CreateOptions = {},
  ): Promise<Created> {
    const admit = admissionTo({ ...market, settings });
    const seats = market.bidders.map((bidder, id) =>
      within(`bidder ${quote(bidder.name)}`, () => newSeat(id, bidder, admit, seating?.(bidder.name))),
    );
    const tokens: Record<SharedRole, string> = { host: newToken(), join: newToken(), screen: newToken() };
    const id = await this.establish({
      name: market.name ?? "Auction",
      description: market.description,
      currency: market.currency,
      items: market.items,
      ...awardTermsOf(market),
      settings,
      secrets: secretsFrom(seed),
      tokenHashes: { host: hashToken(tokens.host), join: hashToken(tokens.join), screen: hashToken(tokens.screen) },
      seats: seats.map(({ seat }) => seat),
      organiser,
      demo,
    });
    return { id, tokens, seats: seats.map(({ issued }) => issued) };
  }

  /** The same lots, photos, seats and tokens under new settings. */
  async rerun(auction: Auction, settings: Settings): Promise<string> {
    const { created, tokenHashes, phase, dealing, photos } = auction.state;
    if (!isOver(phase)) throw new LotwiseError("wrong-phase", "the auction is not over yet");
    const again = {
      name: created.name,
      description: created.description,
      currency: created.currency,
      items: created.items,
      ...awardTermsOf(created),
      ...(created.side === "buy" && { round: auction.state.terms ? (created.round ?? 1) + 1 : created.round }),
      settings,
      secrets: secretsFrom(),
      tokenHashes: { ...tokenHashes },
      seats: seatsAgain(auction.state, settings),
      series: created.series ?? created.id,
      dealing,
      photos: [...photos],
      organiser: created.organiser,
      logo: created.logo,
      demo: created.demo,
    };
    if (auction.deleted) throw new LotwiseError("not-found", "there is no such auction");
    const id = await this.establish(again, created.id);
    await auction.pointTo(id);
    return id;
  }

  /** Ends a closed tender with no award, and asks the same suppliers to confirm or change their offers. */
  async nextRound(auction: Auction, closesAt?: string): Promise<string> {
    const { hold, created, next, phase, terms } = auction.state;
    const waits = hold?.kind === "review" || hold?.kind === "no-award";
    if (created.side !== "buy" || next || !(waits || (terms && phase === "cancelled")))
      throw new LotwiseError("wrong-phase", "only a tender that has closed and is not awarded can have another round");
    checkClosingTime(closesAt);
    if (waits) await auction.cancel();
    return this.rerun(auction, { ...created.settings, closesAt });
  }

  async transcript({ state: { id, phase } }: Auction): Promise<AnyTranscript> {
    const state = phase === "finished" ? AuctionState.from(await this.services.store.read(id)) : undefined;
    const { terms, economies, conclusion } = state ?? {};
    if (!state || !terms || !economies || !conclusion)
      throw new LotwiseError("wrong-phase", "only a finished auction has a transcript");
    return transcriptOf({ ...state, terms, economies, conclusion, secrets: state.created.secrets });
  }

  /** Holds every auction, with the cause, and takes up no other until `reopen`. */
  suspend(cause: LotwiseError): void {
    this.halt(cause);
    for (const auction of this.open.values()) auction.showSuspension();
  }

  /** Forgets the suspended auctions. Their audiences reconnect, and find them wherever they are then. */
  letGo(cause: LotwiseError): void {
    for (const auction of this.inMemory()) auction.audience.dismissAll(cause, false);
    this.open.clear();
    this.past.clear();
  }

  reopen(): void {
    this.suspension = undefined;
  }

  stop(): void {
    this.halt(new LotwiseError("storage-failed", "the server could not save, as it is shutting down"));
    this.debriefer.close();
  }

  private halt(cause: LotwiseError): void {
    this.suspension = cause;
    this.suspensions++;
    this.arriving.clear();
    for (const auction of this.inMemory()) auction.suspend(cause);
  }

  private inMemory(): Auction[] {
    return [...this.open.values(), ...[...this.past.values()].flatMap((auction) => auction.deref() ?? [])];
  }

  private async establish(
    parts: Omit<CreatedEntry, "type" | "id" | "createdAt">,
    photosFrom?: string,
  ): Promise<string> {
    if (this.suspension) throw this.suspension;
    if (this.open.size >= LIMITS.openAuctions) {
      throw new LotwiseError(
        "too-large",
        `a server holds at most ${LIMITS.openAuctions} unfinished auctions. Cancel one first`,
      );
    }
    checkClosingTime(parts.settings.closesAt);
    termsOf(parts);
    const entry: CreatedEntry = {
      type: "created",
      id: newAuctionId(),
      createdAt: new Date().toISOString(),
      ...parts,
      sellsAtReserve: true,
    };
    entry.seats = parts.seats.map((seat) => withLodging({ created: entry }, seat, seat, "host"));
    const first = this.services.courier ? withLetters(new AuctionState(entry), entry) : entry;
    const state = new AuctionState(first);
    const auction = await this.arrive(entry.id, false, () =>
      saveEntry(this.services, state, first, photosFrom).then(() => state),
    );
    this.services.log.info(
      { auction: entry.id, mechanism: parts.settings.mechanism, items: parts.items.length, seats: parts.seats.length },
      "auction created",
    );
    await auction?.startIfDue();
    return entry.id;
  }

  /** Puts into memory the state that `fetch` brings. */
  private arrive(
    id: string,
    resumed: boolean,
    fetch: () => Promise<AuctionState | undefined>,
  ): Promise<Auction | undefined> {
    const { suspensions } = this;
    const arrival: Promise<Auction | undefined> = fetch()
      .then((state) => {
        if (state && suspensions === this.suspensions) return this.takeUp(state, resumed);
        if (state && resumed) throw this.suspension ?? moving();
        return undefined;
      })
      .finally(() => this.arriving.get(id) === arrival && this.arriving.delete(id));
    this.arriving.set(id, arrival);
    return arrival;
  }

  private takeUp(state: AuctionState, resumed: boolean): Auction {
    const { id, phase } = state;
    const auction: Auction = new Auction(state, this.services, () => {
      if (this.open.get(id) === auction) this.retire(auction);
    });
    auction.dispatch?.wind();
    if (isOver(phase)) return this.retire(auction);
    this.open.set(id, auction);
    if (resumed) {
      this.services.log.info({ auction: id, phase }, "auction resumed");
      this.services.activity.emit("resumed");
      auction.closing.allowReconnecting();
    }
    auction.closing.wind();
    auction.proceed();
    return auction;
  }

  private retire(auction: Auction): Auction {
    const { id } = auction.state;
    this.open.delete(id);
    this.past.set(id, new WeakRef(auction));
    this.forgetter.register(auction, id);
    return auction;
  }

  private async find(id: string): Promise<Auction | undefined> {
    const { suspensions } = this;
    // While it is suspended, an auction in memory can still show why.
    const held = this.suspension && this.loaded(id);
    if (!held && (!(await this.custody.isHere(id)) || suspensions !== this.suspensions)) throw moving();
    const auction = this.loaded(id) ?? (await (this.arriving.get(id) ?? this.load(id)));
    return auction?.deleted ? undefined : auction;
  }

  private loaded(id: string): Auction | undefined {
    return this.open.get(id) ?? this.past.get(id)?.deref();
  }

  private async load(id: string): Promise<Auction | undefined> {
    if (this.suspension) throw this.suspension;
    const auction = await this.arrive(id, true, async () => {
      const state = await this.outline(id);
      return !state || isOver(state.phase) ? state : AuctionState.from(await this.services.store.read(id));
    });
    await auction?.startIfDue();
    return auction;
  }

  private async outline(id: string): Promise<AuctionState | undefined> {
    return AuctionState.from(await this.services.store.read(id, BULKY_ENTRIES));
  }

  /** Only to be read: another server's auction is a copy, which is told of no change. */
  private async lookAt(id: string): Promise<Auction | undefined> {
    if (await this.custody.isHere(id)) return this.find(id);
    const state = await this.outline(id);
    return state && new Auction(state, this.services, () => undefined);
  }
}
