import { LotwiseError } from "../../shared/basics/errors.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { paymentTermsOf } from "../../shared/payments/registry.js";
import { parseLink } from "../../shared/protocol/links.js";
import type { BidderResult, Receipt } from "../../shared/protocol/result.js";
import type { Announcement, BidderView, Phase } from "../../shared/protocol/views.js";
import { showsComplements } from "../../shared/valuations/complements.js";
import type { ValuationSource } from "../../shared/valuations/load.js";
import type { Connection, Connector } from "./channel.js";
import { Seat, type SeatOptions } from "./seat.js";

export interface SeatStatus {
  auction: Announcement;
  /** The seat's name. */
  name: string;
  phase: Phase;
  frozen: BidderResult["frozen"];
}

export interface BidOptions {
  /** `socket.io` unless set. `ws` is lighter, and for Node only. */
  transport?: "socket.io" | "ws";
  /** Answer only what the protocol requires. It reveals less, and takes more rounds. */
  basic?: boolean;
  /** This seat's part of the draw's randomness. Leave it to chance, unless a test must be repeatable. */
  nonce?: string;
  /** Leaves the auction. Bids that were made stand. */
  signal?: AbortSignal;
  onStatus?(status: SeatStatus): void;
  onConnection?(connection: Connection): void;
  onWarning?(message: string): void;
  /** @internal */
  read?: SeatOptions["read"];
}

export type BidOutcome =
  | { cancelled: true }
  /** `faults` is empty if the receipt checks out. */
  | { cancelled: false; result: BidderResult; receipt: Receipt; faults: string[] };

const FIRST_ATTEMPTS = 6;

async function connectorFor(transport: BidOptions["transport"]): Promise<Connector> {
  return transport === "ws"
    ? (await import("./plain-socket.js")).connectPlain
    : (await import("./socket-io.js")).connectSocketIo;
}

/**
 * Takes the seat at `seatUrl` and bids truthfully from `valuation` until the auction is over, reconnecting as needed.
 * A function in place of the valuation is called once, when the auction's items are known.
 */
export async function bid(
  seatUrl: string,
  valuation: ValuationSource | ((status: SeatStatus) => ValuationSource),
  options: BidOptions = {},
): Promise<BidOutcome> {
  const address = parseLink("bid", seatUrl);
  const connector = await connectorFor(options.transport);
  options.signal?.throwIfAborted();
  let leave = (): void => undefined;
  const outcome = new Promise<BidOutcome>((resolve, reject) => {
    let loaded = false;
    let dealtBefore = "";
    const follow = (auction: Announcement, { name, phase, frozen, receipt, lodged, dealt }: BidderView): void => {
      const status = { auction, name, phase, frozen };
      if (!loaded) {
        loaded = true;
        if (lodged && !receipt)
          throw new LotwiseError("wrong-phase", "this seat's valuation is lodged, so the server bids for it");
        const own = seat.bidWith(typeof valuation === "function" ? valuation(status) : valuation);
        const { packages } = rulesOf(auction.settings).cautions(auction.settings);
        if (packages && options.onWarning && showsComplements(own)) options.onWarning(packages);
        const { truthful, does, honesty } = paymentTermsOf(auction.settings);
        if (!truthful) options.onWarning?.(`${does} ${honesty} This bot bids the amounts that it was given.`);
      } else if (JSON.stringify(dealt) !== dealtBefore) seat.insist();
      dealtBefore = JSON.stringify(dealt);
      options.onStatus?.(status);
      if (phase === "cancelled") resolve({ cancelled: true });
      else if (receipt) resolve({ cancelled: false, result: receipt.result, receipt, faults: seat.audit(receipt) });
    };
    const seat = new Seat(address, {
      ...options,
      connector,
      firstAttempts: FIRST_ATTEMPTS,
      onFailure: reject,
      onState(auction, view) {
        try {
          follow(auction, view);
        } catch (error) {
          reject(error);
        }
      },
    });
    const abort = (): void => reject(options.signal?.reason);
    options.signal?.addEventListener("abort", abort);
    leave = () => {
      options.signal?.removeEventListener("abort", abort);
      seat.close();
    };
  });
  return outcome.finally(() => leave());
}
