import { secretsFrom } from "../../shared/draw/commitments.js";
import { LotwiseError, within } from "../../shared/errors.js";
import { LIMITS } from "../../shared/limits.js";
import { checkPaymentRule } from "../../shared/mechanisms/registry.js";
import type { Debrief } from "../../shared/protocol/debrief.js";
import type { Created, SharedRole } from "../../shared/protocol/http.js";
import type { Market } from "../../shared/protocol/market.js";
import type { Settings } from "../../shared/protocol/settings.js";
import type { Transcript } from "../../shared/protocol/transcript.js";
import { isOver, type Summary } from "../../shared/protocol/views.js";
import { quote } from "../../shared/text.js";
import { termsOf, transcriptOf } from "../mechanism/conduct.js";
import { Auction, type Services } from "./auction.js";
import { checkClosingTime } from "./closing.js";
import { Debriefer } from "./debrief.js";
import { joinCodeOf, joinPassOf, tidyCode } from "./join-code.js";
import { BULKY_ENTRIES, type CreatedEntry } from "./journal.js";
import { admissionTo, newSeat } from "./lobby.js";
import { seatsAgain } from "./rerun.js";
import { AuctionState, type Role } from "./state.js";
import { hashToken, newAuctionId, newToken } from "./tokens.js";

export interface Access {
  auction: Auction;
  role: Role;
  /** Absent for the operator, who may host any auction. */
  tokenHash?: string;
}

/** All the auctions of one server, and who may enter them. */
export class Auctioneer {
  private readonly open = new Map<string, Auction>();
  /** An auction that is over stays in memory only while someone is looking at it. */
  private readonly past = new Map<string, WeakRef<Auction>>();
  private readonly forgetter = new FinalizationRegistry<string>((id) => {
    if (!this.past.get(id)?.deref()) this.past.delete(id);
  });
  private readonly debriefer = new Debriefer((auction) => this.transcript(auction));
  private readonly operatorHash: string;

  constructor(
    readonly services: Services,
    operatorToken: string,
  ) {
    this.operatorHash = hashToken(operatorToken);
  }

  get openCount(): number {
    return this.open.size;
  }

  /** Takes up every auction that was not over when the server last stopped. */
  async recover(): Promise<void> {
    const { store, log } = this.services;
    for (const { id, phase } of await store.list()) {
      const state = !isOver(phase) && AuctionState.from(await store.read(id));
      if (!state) continue;
      log.info({ auction: id, phase }, "auction resumed");
      await this.takeUp(state, true);
    }
  }

  isOperator(token: string): boolean {
    return hashToken(token) === this.operatorHash;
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
  redeem(typed: string): { auction: string; token: string } | undefined {
    const code = tidyCode(typed);
    const state = [...this.open.values()].find((auction) => joinCodeOf(auction.state) === code)?.state;
    const token = state && joinPassOf(state);
    return state && token ? { auction: state.id, token } : undefined;
  }

  /** Covers this run, those before it, and the later ones that have the same host's token. */
  async debrief({ state }: Auction): Promise<Debrief> {
    const first = state.created.series ?? state.id;
    const ids = (await this.list()).flatMap(({ id, series = id }) => (series === first ? [id] : [])).reverse();
    const runs = await Promise.all(ids.map((id) => this.find(id)));
    const isHers = (run: Auction, at: number): boolean =>
      at <= ids.indexOf(state.id) || run.state.tokenHashes.host === state.tokenHashes.host;
    return this.debriefer.debrief(runs.flatMap((run, at) => (run && isHers(run, at) ? [run] : [])));
  }

  list(): Promise<Summary[]> {
    return this.services.store.list();
  }

  /** `seed` makes the draw repeatable, and so predictable: it is for trials, and no route accepts it. */
  async create(
    market: Market,
    settings: Settings,
    { seed, dealValues }: { seed?: string; dealValues?: boolean } = {},
  ): Promise<Created> {
    const admit = admissionTo({ items: market.items, settings });
    const seats = market.bidders.map((bidder, id) =>
      within(`bidder ${quote(bidder.name)}`, () => newSeat(id, bidder, admit, dealValues)),
    );
    const tokens: Record<SharedRole, string> = { host: newToken(), join: newToken(), screen: newToken() };
    const id = await this.establish({
      name: market.name ?? "Auction",
      description: market.description,
      currency: market.currency,
      items: market.items,
      settings,
      secrets: secretsFrom(seed),
      tokenHashes: { host: hashToken(tokens.host), join: hashToken(tokens.join), screen: hashToken(tokens.screen) },
      seats: seats.map(({ seat }) => seat),
    });
    return { id, tokens, seats: seats.map(({ issued }) => issued) };
  }

  /** The same lots, photos, seats and tokens under new settings. */
  async rerun(auction: Auction, settings: Settings): Promise<string> {
    const { created, tokenHashes, phase, dealing, photos } = auction.state;
    if (!isOver(phase)) throw new LotwiseError("wrong-phase", "the auction is not over yet");
    const id = await this.establish({
      name: created.name,
      description: created.description,
      currency: created.currency,
      items: created.items,
      settings,
      secrets: secretsFrom(),
      tokenHashes: { ...tokenHashes },
      seats: seatsAgain(auction.state, settings),
      series: created.series ?? created.id,
      dealing,
      photos: [...photos],
    });
    const { store } = this.services;
    for (const photo of photos.values())
      await store.putPhoto(id, photo, (await store.photo(created.id, photo)) ?? null);
    await auction.pointTo(id);
    return id;
  }

  async transcript({ state: { id, phase } }: Auction): Promise<Transcript> {
    const state = phase === "finished" ? AuctionState.from(await this.services.store.read(id)) : undefined;
    const { terms, economies, conclusion } = state ?? {};
    if (!state || !terms || !economies || !conclusion)
      throw new LotwiseError("wrong-phase", "only a finished auction has a transcript");
    return transcriptOf({ ...state, terms, economies, conclusion, secrets: state.created.secrets });
  }

  stop(): void {
    for (const auction of this.open.values()) {
      auction.closing.stop();
      auction.stop();
    }
    this.debriefer.close();
  }

  private async establish(parts: Omit<CreatedEntry, "type" | "id" | "createdAt">): Promise<string> {
    if (this.open.size >= LIMITS.openAuctions) {
      throw new LotwiseError(
        "too-large",
        `a server holds at most ${LIMITS.openAuctions} unfinished auctions. Cancel one first`,
      );
    }
    checkClosingTime(parts.settings.closesAt);
    checkPaymentRule(parts.settings);
    termsOf(parts);
    const entry: CreatedEntry = { type: "created", id: newAuctionId(), createdAt: new Date().toISOString(), ...parts };
    const state = new AuctionState(entry);
    await this.services.store.append(entry.id, entry, state.summaryAfter(entry));
    this.services.log.info(
      { auction: entry.id, mechanism: parts.settings.mechanism, items: parts.items.length, seats: parts.seats.length },
      "auction created",
    );
    await this.takeUp(state);
    return entry.id;
  }

  private async takeUp(state: AuctionState, restarted = false): Promise<void> {
    const auction: Auction = new Auction(state, this.services, () => this.retire(auction));
    this.open.set(state.id, auction);
    if (restarted) auction.closing.allowReconnecting();
    auction.closing.wind();
    auction.proceed();
    await auction.startIfDue();
  }

  private retire(auction: Auction): Auction {
    const { id } = auction.state;
    this.open.delete(id);
    this.past.set(id, new WeakRef(auction));
    this.forgetter.register(auction, id);
    return auction;
  }

  private async find(id: string): Promise<Auction | undefined> {
    const auction = await this.load(id);
    return auction?.deleted ? undefined : auction;
  }

  private async load(id: string): Promise<Auction | undefined> {
    const loaded = (): Auction | undefined => this.open.get(id) ?? this.past.get(id)?.deref();
    if (loaded()) return loaded();
    const state = AuctionState.from(await this.services.store.read(id, BULKY_ENTRIES));
    return (
      loaded() ??
      (state && isOver(state.phase) ? this.retire(new Auction(state, this.services, () => undefined)) : undefined)
    );
  }
}
