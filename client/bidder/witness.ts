import { bidsDigest, replyDigest, termsDigest } from "../../shared/draw/digests.js";
import { checkReceipt } from "../../shared/draw/receipt.js";
import { agree, keyOf, type Witnessed } from "../../shared/draw/witness.js";
import { rulesOf, takesSealedSeats } from "../../shared/mechanisms/registry.js";
import type { QueriesMessage } from "../../shared/protocol/messages.js";
import { type Answer, asksForBids, type Query } from "../../shared/protocol/queries.js";
import type { Receipt } from "../../shared/protocol/result.js";
import type { AnyReceipt } from "../../shared/protocol/tender-result.js";
import { type Announcement, type BidderView, isOver } from "../../shared/protocol/views.js";
import type { Connection } from "./channel.js";

/** Notes what one seat is told and what it says, and holds its receipt against that. */
export class Witness {
  private readonly witnessed: Witnessed;
  private auction: Announcement | undefined;
  /** Since it was opened, this seat has followed every part of the draw that it has no memory of. */
  private following = false;
  private unbroken = false;

  constructor(
    earlier: Witnessed | undefined,
    private readonly onChange?: (witnessed: Witnessed) => void,
  ) {
    this.witnessed = { ...earlier };
  }

  get nonce(): string | undefined {
    return this.witnessed.nonce;
  }

  /** With what holds only for as long as this seat has been open. */
  get all(): Witnessed {
    return { ...this.witnessed, unbroken: this.unbroken };
  }

  connection(state: Connection): void {
    if (state === "reconnecting") this.unbroken = false;
  }

  saw(auction: Announcement, view: BidderView<AnyReceipt>): void {
    const { witnessed } = this;
    const { settings, currency = null } = auction;
    const changed = auction !== this.auction;
    this.auction = auction;
    this.unbroken = (this.unbroken || view.phase === "lobby") && !view.lodged;
    this.following ||= !isOver(view.phase) && witnessed.nonce !== undefined;
    if (view.receipt && this.following) this.note({ present: true });
    if (!witnessed.commitment)
      this.note({
        commitment: auction.commitment,
        mechanism: settings.mechanism,
        charge: settings.charge,
        payment: settings.payment ?? "vcg",
      });
    if (view.phase === "lobby" || view.phase === "bidding") this.note({ early: true });
    if (view.hold?.kind === "time-limit") this.note({ timeLimit: true });
    if (changed) this.noteTerms(auction);
    if (view.phase !== "lobby" && !witnessed.terms) {
      const mayStop = Boolean(settings.gap || settings.acceptBest);
      this.note({
        k: witnessed.k ?? auction.k,
        terms: termsDigest(auction),
        currency,
        mayStop,
        handicap: view.handicap ?? 0,
      });
    }
    this.noteLodged(auction, view);
  }

  /** Call it before the answers are sent. */
  answered({ queries }: QueriesMessage, answers: readonly Answer[]): void {
    if (queries.some(asksForBids))
      this.note({ replies: [...(this.witnessed.replies ?? []), replyDigest(queries, answers)] });
    for (const [at, query] of queries.entries()) this.noteAnswer(query, answers[at]);
  }

  /** She gave another answer to a demand query than her valuation does. */
  overruled(): void {
    this.note({ overruled: true });
  }

  /** The faults in a receipt, by its own arithmetic and by what this seat saw and said. */
  faultsOf(receipt: Receipt, worthOf: ((items: readonly number[]) => number | undefined) | undefined): string[] {
    const bids = rulesOf(receipt).bidsOn(receipt);
    const reducible = this.witnessed.overruled && receipt.result.reducedBids !== undefined;
    const isHers = (own: number, value: number): boolean => agree(own, value) || Boolean(reducible && value < own);
    const hers = !worthOf || bids.every(({ items, value }) => isHers(worthOf(items) ?? Number.NaN, value));
    const named =
      JSON.stringify(receipt.won.map((item) => this.auction?.items[item]?.name)) ===
      JSON.stringify(receipt.result.items);
    const faults = [
      !hers && "a bundle is recorded at a value that is not yours",
      !named && "the lots named are not those won",
    ];
    return [...checkReceipt(receipt, this.all), ...faults.filter((fault) => fault !== false)];
  }

  /** Before the start, only an edit may change the terms. k follows the seats, and what is hidden may change until she bids. */
  private noteTerms(auction: Announcement): void {
    const { announced, lodged } = this.witnessed;
    const [revision, digest] = [auction.edits?.length ?? 0, termsDigest({ ...auction, k: 1 })];
    const settled = !auction.hidden || lodged !== undefined;
    if (settled && announced?.[0] === revision && announced[1] !== digest) this.note({ switched: true });
    this.note({ announced: [revision, digest] });
  }

  /** What another link has lodged in her name since does not count as hers. */
  private noteLodged(
    { settings }: Announcement,
    { lodgement, offer, concealed, lodgings, phase }: BidderView<AnyReceipt>,
  ): void {
    const bids = takesSealedSeats(settings) ? (lodgement?.valuation ?? offer) : undefined;
    const byOthers =
      concealed || (phase !== "lobby" && lodgings && ["link", "host"].includes(lodgings[lodgings.length - 1].by));
    if (!byOthers) this.note({ lodged: bids && bidsDigest(bids) });
  }

  private noteAnswer(query: Query, answer: Answer): void {
    this.following ||= asksForBids(query) || query.kind === "nonce";
    if (query.kind === "nonce") {
      this.note({
        nonce: answer && "nonce" in answer ? answer.nonce : "",
        solutionHashes: [...new Set([...(this.witnessed.solutionHashes ?? []), query.solutionHash])],
      });
    } else if (query.kind === "gain") {
      const gain = answer && "gain" in answer ? answer.gain : 0;
      this.note({ statements: { ...this.witnessed.statements, [keyOf(query)]: gain } });
    }
  }

  private note(news: Witnessed): void {
    if (Object.entries(news).every(([key, value]) => this.witnessed[key as keyof Witnessed] === value)) return;
    Object.assign(this.witnessed, news);
    this.onChange?.(this.witnessed);
  }
}
