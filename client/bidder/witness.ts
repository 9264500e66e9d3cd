import type { BiddingProxy } from "../../shared/bidding/proxy.js";
import { checkReceipt } from "../../shared/draw/receipt.js";
import { agree, keyOf, type Witnessed } from "../../shared/draw/witness.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import type { QueriesMessage } from "../../shared/protocol/messages.js";
import { type Answer, asksForBids, type Query } from "../../shared/protocol/queries.js";
import type { Receipt } from "../../shared/protocol/result.js";
import { type Announcement, type BidderView, isOver } from "../../shared/protocol/views.js";

/** Notes what one seat is told and what it says, and holds its receipt against that. */
export class Witness {
  private readonly witnessed: Witnessed;
  private auction: Announcement | undefined;
  /** Since it was opened, this seat has followed every part of the draw that it has no memory of. */
  private following = false;

  constructor(
    earlier: Witnessed | undefined,
    private readonly onChange?: (witnessed: Witnessed) => void,
  ) {
    this.witnessed = { ...earlier };
  }

  get nonce(): string | undefined {
    return this.witnessed.nonce;
  }

  saw(auction: Announcement, view: BidderView): void {
    this.auction = auction;
    this.following ||= !isOver(view.phase) && this.witnessed.nonce !== undefined;
    if (view.receipt && this.following && !this.witnessed.present) this.note({ present: true });
    if (!this.witnessed.commitment)
      this.note({
        commitment: auction.commitment,
        mechanism: auction.settings.mechanism,
        charge: auction.settings.charge,
        payment: auction.settings.payment ?? "vcg",
      });
    if (!this.witnessed.k && view.phase !== "lobby") this.note({ k: auction.k });
  }

  /** Call it before the answers are sent. */
  answered({ queries }: QueriesMessage, answers: readonly Answer[]): void {
    for (const [at, query] of queries.entries()) this.noteAnswer(query, answers[at]);
  }

  /** She gave another answer to a demand query than her valuation does. */
  overruled(): void {
    this.note({ overruled: true });
  }

  /** The faults in a receipt, by its own arithmetic and by what this seat saw and said. */
  faultsOf(receipt: Receipt, proxy: BiddingProxy | undefined): string[] {
    const bids = rulesOf(receipt).bidsOn(receipt);
    const reducible = this.witnessed.overruled && receipt.result.reducedBids !== undefined;
    const isHers = (own: number, value: number): boolean => agree(own, value) || Boolean(reducible && value < own);
    const hers = !proxy || bids.every(({ items, value }) => isHers(proxy.bidOn(items).value, value));
    const named =
      JSON.stringify(receipt.won.map((item) => this.auction?.items[item]?.name)) ===
      JSON.stringify(receipt.result.items);
    const faults = [
      !hers && "a bundle is recorded at a value that is not yours",
      !named && "the lots named are not those won",
    ];
    return [...checkReceipt(receipt, this.witnessed), ...faults.filter((fault) => fault !== false)];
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
    Object.assign(this.witnessed, news);
    this.onChange?.(this.witnessed);
  }
}
