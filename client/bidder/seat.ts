import { LotwiseError, messageOf } from "../../shared/basics/errors.js";
import { printable } from "../../shared/basics/text.js";
import { validate } from "../../shared/basics/validation.js";
import { BiddingProxy, profileOf } from "../../shared/bidding/proxy.js";
import type { Witnessed } from "../../shared/draw/witness.js";
import { takesSealedSeats } from "../../shared/mechanisms/registry.js";
import type { Address } from "../../shared/protocol/links.js";
import { type ValuationSpec, valuationSchema } from "../../shared/protocol/market.js";
import type { ClientMessage, QueriesMessage, ServerMessage } from "../../shared/protocol/messages.js";
import type { Answer, Query } from "../../shared/protocol/queries.js";
import type { Receipt } from "../../shared/protocol/result.js";
import type { Announcement, BidderView } from "../../shared/protocol/views.js";
import { carried, touching } from "../../shared/valuations/carry.js";
import { checkedSource, isCustom, ValuationLoader, type ValuationSource } from "../../shared/valuations/load.js";
import { checkCeiling, type Valuation } from "../../shared/valuations/valuation.js";
import { explainNews } from "../../shared/words/notices.js";
import { Channel, type Connection, type Connector } from "./channel.js";
import type { Reader } from "./reader.js";
import { Witness } from "./witness.js";

/** A query with the answer that the valuation gives to it. */
export interface Proposal {
  round: number;
  query: Query;
  answer: Answer;
  /** When the deadline falls, as `Date.now()` counts; null while the auction is paused. */
  deadline(): number | null;
  proxy: BiddingProxy;
  /** Aborts when the answer is no longer wanted. */
  signal: AbortSignal;
}

export interface SeatOptions {
  connector: Connector;
  firstAttempts?: number;
  read?: Reader;
  basic?: boolean;
  nonce?: string;
  /** In a sealed auction, only a socket with the same one can read what she lodges. */
  secret?: string;
  /** What this seat saw in an earlier life, as `onWitness` reported it. */
  witnessed?: Witnessed;
  /** Has the last word on each answer. */
  review?(proposal: Proposal): Answer | Promise<Answer>;
  /** Asked before each answer. False while a person approves each bid: see `BiddingProxy.sketching`. */
  sketching?(): boolean;
  onState(auction: Announcement, view: BidderView): void;
  /** An edit of the lots touches her values. Without this, it is told as a warning. */
  onChange?(message: string): void;
  onConnection?(connection: Connection): void;
  onWitness?(witnessed: Witnessed): void;
  /** Something went wrong, and the seat carries on. */
  onWarning?(message: string): void;
  /** The seat has closed for good. */
  onFailure(error: LotwiseError): void;
}

interface OpenRound {
  message: QueriesMessage;
  receivedAt: number;
  controller: AbortController;
  begun: boolean;
  answers?: Answer[];
}

/** One bidder's side of the protocol. Her valuation stays here; only answers leave. */
export class Seat {
  private readonly channel: Channel;
  private readonly witness: Witness;
  private auction: Announcement | undefined;
  private view: BidderView | undefined;
  private source: ValuationSource | undefined;
  private valuation: Valuation | undefined;
  private proxy: BiddingProxy | undefined;
  private round: OpenRound | undefined;
  /** A change of readiness that the server has not been sent, or may have lost. */
  private intent: { type: "ready" | "unready" } | Extract<ClientMessage, { type: "lodge" }> | undefined;
  private intentSent = false;
  /** The revision of the lots when `view` came. */
  private viewRevision = 0;

  constructor(
    address: Address,
    private readonly options: SeatOptions,
  ) {
    this.witness = new Witness(options.witnessed, options.onWitness);
    const connection = (state: Connection): void => {
      this.intentSent = false;
      this.witness.connection(state);
      options.onConnection?.(state);
    };
    this.channel = new Channel(
      { ...address, secret: options.secret },
      options.connector,
      { message: (message) => this.receive(message), connection, failure: options.onFailure },
      options.firstAttempts,
      options.read,
    );
  }

  /**
   * Bids from this valuation. Call it once `onState` has told the auction's items. Throws if it does not fit them.
   * `revision` is that of the lots for which it was written, if they may have been edited since.
   */
  bidWith(source: ValuationSource, revision = this.revision): Valuation {
    const valuation = this.load(this.upToDate(source, revision));
    this.intend({ type: "ready" });
    this.answerRound();
    return valuation;
  }

  /** Says again that she is ready with the same valuation, after a deal has set that aside. */
  insist(): void {
    if (this.valuation) this.intend({ type: "ready" });
  }

  /** Hands the valuation to the server, which then answers for her. With `keep`, it does so in a rerun too. */
  lodge(spec: ValuationSpec, keep = false, revision = this.revision): void {
    if (this.view && this.view.phase !== "lobby")
      throw new LotwiseError("wrong-phase", "the auction has started, so these bids were not saved");
    if (revision !== this.revision)
      throw new LotwiseError(
        "wrong-phase",
        "the lots changed just now, so these bids were not saved. Check them, and save again",
      );
    const valuation = validate(valuationSchema, spec);
    this.load(valuation, true);
    this.intend({ type: "lodge", valuation, keep, revision });
  }

  withdraw(): void {
    this.forget();
    this.intend({ type: "unready" });
  }

  /** She has read the notices that are in her view. */
  markSeen(): void {
    const serial = this.view?.notices?.at(-1)?.serial;
    if (serial !== undefined) this.channel.send({ type: "seen", serial });
  }

  /** The faults in a receipt, by its own arithmetic and by what this seat saw and said. */
  audit(receipt: Receipt): string[] {
    // What the server bid from may have been lodged on another device.
    const lodged = this.view?.lodgement?.valuation;
    if (lodged && lodged !== this.source) this.load(lodged, true);
    const [proxy, { valuation }] = [this.proxyNow(), this];
    const taken = receipt.bids && new Set(receipt.bids.map(([bid]) => bid));
    const worthOf = (items: readonly number[]): number | undefined =>
      taken ? valuation?.valueOfBids?.(items, taken) : proxy?.bidOn(items).value;
    return this.witness.faultsOf(receipt, proxy && worthOf);
  }

  reconnect(): void {
    this.channel.reconnect();
  }

  close(): void {
    this.endRound();
    this.channel.close();
  }

  private get revision(): number {
    return this.auction?.edits?.length ?? 0;
  }

  private forget(): void {
    this.source = this.valuation = this.proxy = this.intent = undefined;
  }

  private upToDate(source: ValuationSource, revision: number): ValuationSource {
    const edits = this.auction?.edits?.slice(revision) ?? [];
    if (edits.length === 0) return source;
    if (!isCustom(source)) return edits.reduce(carried, validate(valuationSchema, source));
    if (edits.flat().some(({ kind }) => kind === "renamed" || kind === "removed"))
      throw new LotwiseError(
        "wrong-phase",
        "the host has renamed or removed lots, which a valuation function cannot follow",
      );
    return source;
  }

  /** After an edit the lots have other numbers, so the valuation is loaded again. */
  private receiveAuction(auction: Announcement): void {
    const { auction: before, revision, source, valuation, intent, options } = this;
    this.auction = auction;
    if (!before || !source || !valuation || this.revision === revision) return;
    // The server carries what is lodged, and tells her itself.
    if (intent?.type !== "ready" && (intent || this.view?.lodged)) {
      if (intent) options.onWarning?.("the lots changed while your bids were being saved. Check that they were");
      this.forget();
      return;
    }
    const lots = valuation.items.map((item) => before.items[item].name);
    for (const change of touching(auction.edits?.slice(revision).flat() ?? [], lots))
      (options.onChange ?? options.onWarning)?.(explainNews(change, auction.currency));
    try {
      this.load(this.upToDate(source, revision));
      this.intentSent = false;
    } catch (error) {
      this.fail(new LotwiseError("wrong-phase", `your values no longer fit the lots: ${messageOf(error)}`));
    }
  }

  /** An intent that is met or overtaken is dropped, or a reconnection would undo what she has since done elsewhere. */
  private settleIntent(view: BidderView): void {
    const { intent, view: before } = this;
    const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
    if (!intent) return;
    const met =
      intent.type === "lodge"
        ? same(view.lodgement, { valuation: intent.valuation, keep: intent.keep })
        : intent.type === "unready" && !view.ready;
    // An edit of the lots changes dealt values too, but only in their names.
    const redealt = before && !same(before.dealt, view.dealt) && this.revision === this.viewRevision;
    if (met || (redealt && intent.type === "ready")) this.intent = undefined;
    else if (intent.type === "lodge" && view.phase !== "lobby") {
      this.forget();
      this.options.onWarning?.("the auction started before your latest bids arrived, so they were not saved");
    }
  }

  private load(source: ValuationSource, lodged = false): Valuation {
    if (!this.auction) throw new Error("the auction's items are not known yet");
    const { items, settings } = this.auction;
    const loader = new ValuationLoader(items, settings.mechanism, lodged && takesSealedSeats(settings));
    const valuation = loader.load(checkedSource(source));
    checkCeiling(valuation, settings.maxBid);
    this.source = source;
    this.valuation = valuation;
    this.proxy = undefined;
    return valuation;
  }

  private intend(intent: NonNullable<Seat["intent"]>): void {
    this.intent = intent;
    this.intentSent = false;
    this.sendIntent();
  }

  private sendIntent(): void {
    const { intent, valuation, auction } = this;
    if (!intent || !auction || this.intentSent || this.view?.phase !== "lobby") return;
    if (intent.type === "lodge") this.intentSent = this.channel.send(intent);
    else
      this.intentSent = this.channel.send(
        valuation
          ? { type: "ready", revision: this.revision, ...(!this.options.basic && profileOf(valuation, auction)) }
          : { type: "unready" },
      );
  }

  /** k and the interest are final only once the auction has started. */
  private proxyNow(): BiddingProxy | undefined {
    const { auction, view, valuation, options } = this;
    if (this.proxy || !auction || !view || !valuation || view.phase === "lobby") return this.proxy;
    const priced = new Set([...(view.interest ?? valuation.items), ...(view.merged?.flat() ?? [])]);
    if (!valuation.items.every((item) => priced.has(item))) {
      options.onWarning?.("this seat began with other values: it can bid only on the items that it cared about then");
    }
    const nonce = this.witness.nonce || options.nonce;
    this.proxy = new BiddingProxy(valuation, {
      items: auction.items,
      k: auction.k,
      interest: view.interest,
      merged: view.merged,
      basic: options.basic,
      nonce,
    });
    return this.proxy;
  }

  private receive(message: ServerMessage): void {
    if (message.type === "auction") this.receiveAuction(message.auction);
    else if (message.type === "state") this.receiveState(message.state as BidderView);
    else if (message.type === "queries") this.receiveQueries(message);
    else if (message.type === "error") this.options.onWarning?.(printable(message.message));
    else if (message.round === this.round?.message.round) this.endRound();
  }

  private receiveState(view: BidderView): void {
    const { auction } = this;
    if (view.role !== "bidder" || !auction) {
      this.fail(new LotwiseError("forbidden", "this is not a seat's link"));
      return;
    }
    if (view.phase !== this.view?.phase || view.frozen.length > this.view.frozen.length) this.endRound();
    this.settleIntent(view);
    this.view = view;
    this.viewRevision = this.revision;
    this.witness.saw(auction, view);
    this.sendIntent();
    this.options.onState(auction, view);
  }

  private receiveQueries(message: QueriesMessage): void {
    if (this.round?.message.round !== message.round) this.endRound();
    const round = this.round ?? { controller: new AbortController(), begun: false };
    this.round = Object.assign(round, { message, receivedAt: Date.now() });
    if (this.round.answers) this.channel.send({ type: "answers", round: message.round, answers: this.round.answers });
    else this.answerRound();
  }

  private endRound(): void {
    if (!this.round?.answers) this.round?.controller.abort();
    this.round = undefined;
  }

  private answerRound(): void {
    const { round } = this;
    if (!round || round.begun || !this.valuation) return;
    round.begun = true;
    this.answerAll(round).catch((error: unknown) => {
      if (this.round === round)
        this.fail(error instanceof LotwiseError ? error : new LotwiseError("internal", messageOf(error)));
    });
  }

  private async answerAll(round: OpenRound): Promise<void> {
    const proxy = this.proxyNow();
    if (!proxy) throw new LotwiseError("unsupported-protocol", "the server asked before it had announced the start");
    const { review, sketching } = this.options;
    const number = round.message.round;
    const deadline = (): number | null =>
      round.message.remainingMs === null ? null : round.receivedAt + round.message.remainingMs;
    const answers: Answer[] = [];
    for (const query of round.message.queries) {
      if (sketching) proxy.sketching = sketching();
      const proposed = proxy.answer(query);
      const answer = review
        ? await review({ round: number, query, answer: proposed, deadline, proxy, signal: round.controller.signal })
        : proposed;
      if (this.round !== round) return;
      if (query.kind === "demand" && answer !== proposed) this.witness.overruled();
      answers.push(answer);
    }
    this.witness.answered(round.message, answers);
    round.answers = answers;
    this.channel.send({ type: "answers", round: number, answers });
  }

  private fail(error: LotwiseError): void {
    this.close();
    this.options.onFailure(error);
  }
}
