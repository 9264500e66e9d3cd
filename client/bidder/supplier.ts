import { LotwiseError } from "../../shared/basics/errors.js";
import { printable } from "../../shared/basics/text.js";
import { validate } from "../../shared/basics/validation.js";
import { canonicalJson } from "../../shared/draw/digests.js";
import type { Witnessed } from "../../shared/draw/witness.js";
import type { Address } from "../../shared/protocol/links.js";
import type { ClientMessage, ServerMessage } from "../../shared/protocol/messages.js";
import { type Offer, offerSchema } from "../../shared/protocol/offer.js";
import type { TenderReceipt } from "../../shared/protocol/tender-result.js";
import type { Announcement, BidderView } from "../../shared/protocol/views.js";
import { checkOfferCeiling, OfferReader } from "../../shared/tenders/offer.js";
import { checkTenderReceipt } from "../../shared/tenders/receipt.js";
import { Channel, type Connection, type Connector } from "./channel.js";
import { Witness } from "./witness.js";

export type SupplierView = BidderView<TenderReceipt>;

export interface SupplierOptions {
  connector: Connector;
  firstAttempts?: number;
  /** Only a socket with the same one can read her offer before the close. */
  secret: string;
  witnessed?: Witnessed;
  onState(auction: Announcement, view: SupplierView): void;
  onConnection?(connection: Connection): void;
  onWitness?(witnessed: Witnessed): void;
  /** The server has refused what she last asked for. */
  onRefusal(error: LotwiseError): void;
  /** The seat has closed for good. */
  onFailure(error: LotwiseError): void;
}

/** One supplier's side of the protocol. She is never asked anything: she hands in an offer, and may change it. */
export class Supplier {
  private readonly channel: Channel;
  private readonly witness: Witness;
  private auction: Announcement | undefined;
  private view: SupplierView | undefined;
  /** What she has asked for, until her view shows it. It is sent again on a new connection. */
  private intent: Extract<ClientMessage, { type: "offer" | "unready" }> | undefined;
  private sent = false;

  constructor(
    address: Address,
    private readonly options: SupplierOptions,
  ) {
    this.witness = new Witness(options.witnessed, options.onWitness);
    const connection = (state: Connection): void => {
      this.sent = false;
      this.witness.connection(state);
      options.onConnection?.(state);
    };
    const listener = {
      message: (message: ServerMessage) => this.receive(message),
      connection,
      failure: options.onFailure,
    };
    this.channel = new Channel(
      { ...address, secret: options.secret },
      options.connector,
      listener,
      options.firstAttempts,
    );
  }

  get saving(): boolean {
    return this.intent !== undefined;
  }

  /** Call it once `onState` has told the tender's lots. Throws if the offer does not fit them. */
  offer(written: Offer): void {
    const { auction, view } = this;
    if (!auction || view?.phase !== "lobby")
      throw new LotwiseError("wrong-phase", "the tender has closed, so this offer was not saved");
    const offer = validate(offerSchema, written);
    checkOfferCeiling(new OfferReader(auction.items).read(offer), auction.items, auction.settings.maxBid);
    this.intend({ type: "offer", offer, revision: auction.edits?.length ?? 0 });
  }

  withdraw(): void {
    this.intend({ type: "unready" });
  }

  /** The faults in a receipt, by its own arithmetic, by her offer and by what this seat saw. */
  audit(receipt: TenderReceipt): string[] {
    const [offer, items] = [this.view?.offer, this.auction?.items];
    return checkTenderReceipt(receipt, this.witness.all, offer && items && { offer, items });
  }

  reconnect(): void {
    this.channel.reconnect();
  }

  close(): void {
    this.channel.close();
  }

  private intend(intent: Supplier["intent"]): void {
    this.intent = intent;
    this.sent = intent !== undefined && this.channel.send(intent);
  }

  private receive(message: ServerMessage): void {
    if (message.type === "auction") this.auction = message.auction;
    else if (message.type === "error") {
      this.intent = undefined;
      this.options.onRefusal(new LotwiseError(message.code, printable(message.message)));
    } else if (message.type === "state") this.receiveState(message.state as SupplierView);
  }

  private receiveState(view: SupplierView): void {
    const { auction, intent, options } = this;
    if (view.role !== "bidder" || auction?.side !== "buy") {
      this.close();
      options.onFailure(new LotwiseError("forbidden", "this is not the link of a supplier in a tender"));
      return;
    }
    this.view = view;
    this.witness.saw(auction, view);
    const met =
      intent?.type === "offer" ? canonicalJson(view.offer ?? null) === canonicalJson(intent.offer) : !view.lodged;
    if (met) this.intent = undefined;
    else if (intent && view.phase !== "lobby") {
      this.intent = undefined;
      options.onRefusal(new LotwiseError("wrong-phase", "the tender closed before your latest change arrived"));
    } else if (!this.sent) this.intend(intent);
    options.onState(auction, view);
  }
}
