import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { randomHex } from "../../shared/draw/hash.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { paymentTermsOf } from "../../shared/payments/registry.js";
import { parseLink } from "../../shared/protocol/links.js";
import type { Acknowledgement } from "../../shared/protocol/lodging.js";
import type { BidderResult, Receipt } from "../../shared/protocol/result.js";
import type { Announcement, BidderView, Phase } from "../../shared/protocol/views.js";
import { showsComplements } from "../../shared/valuations/complements.js";
import { isCustom, type ValuationSource } from "../../shared/valuations/load.js";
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
  /** Hands the valuation to the server, which a sealed auction requires. Otherwise it stays on this machine. */
  lodge?: boolean;
  /** In a sealed auction, whoever gives the same one can read what was lodged before the close. Random unless set. */
  secret?: string;
  /** A sealed auction has saved her bids. `lotwise verify` holds this against the transcript. */
  onLodged?(acknowledgement: Acknowledgement): void;
  /** Leaves the auction. Bids that were made stand. */
  signal?: AbortSignal;
  onStatus?(status: SeatStatus): void;
  onConnection?(connection: Connection): void;
  onWarning?(message: string): void;
  /** @internal */
  onTender?(): void;
  /** @internal */
  read?: SeatOptions["read"];
}

export type BidOutcome =
  | { cancelled: true }
  /** `faults` is empty if the receipt checks out. */
  | { cancelled: false; result: BidderResult; receipt: Receipt; faults: string[] };

export const FIRST_ATTEMPTS = 6;

export async function connectorFor(transport: BidOptions["transport"]): Promise<Connector> {
  return transport === "ws"
    ? (await import("./plain-socket.js")).connectPlain
    : (await import("./socket-io.js")).connectSocketIo;
}

/** Runs a seat until it settles the promise or the signal aborts, and then closes it. */
export function untilAborted<T>(
  signal: AbortSignal | undefined,
  open: (resolve: (outcome: T) => void, reject: (error: unknown) => void) => { close(): void },
): Promise<T> {
  signal?.throwIfAborted();
  let leave = (): void => undefined;
  const outcome = new Promise<T>((resolve, reject) => {
    const seat = open(resolve, reject);
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    leave = () => {
      signal?.removeEventListener("abort", abort);
      seat.close();
    };
  });
  return outcome.finally(() => leave());
}

/** Refuses a seat in which this call could not bid as its caller expects. */
function checkSeat({ side, settings }: Announcement, { lodged, receipt }: BidderView, lodge = false): void {
  if (side === "buy") throw invalidInput("this is a tender, which takes an offer and no valuation. Use submitOffer");
  if (lodge || receipt) return;
  if (settings.sealed)
    throw invalidInput(
      "this auction is sealed, so a valuation counts only if it is handed to the server. Allow that with --lodge, or lodge: true",
    );
  if (lodged) throw new LotwiseError("wrong-phase", "this seat's valuation is lodged, so the server bids for it");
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
  return untilAborted(options.signal, (resolve, reject) => {
    let loaded = false;
    let dealtBefore = "";
    let acknowledgedAt: string | undefined;
    const follow = (auction: Announcement, view: BidderView): void => {
      const { name, phase, frozen, receipt, dealt, acknowledgement } = view;
      const status = { auction, name, phase, frozen };
      if (!loaded) {
        loaded = true;
        if (auction.side === "buy") options.onTender?.();
        checkSeat(auction, view, options.lodge);
        const source = typeof valuation === "function" ? valuation(status) : valuation;
        if (!options.lodge) {
          const own = seat.bidWith(source);
          const { packages } = rulesOf(auction.settings).cautions(auction.settings);
          if (packages && options.onWarning && showsComplements(own)) options.onWarning(packages);
        } else if (isCustom(source)) throw invalidInput("a valuation that is a function cannot be lodged");
        else if (phase === "lobby" || !view.lodged) seat.lodge(source);
        const { truthful, does, honesty } = paymentTermsOf(auction.settings);
        if (!truthful) options.onWarning?.(`${does} ${honesty} This bot bids the amounts that it was given.`);
      } else if (JSON.stringify(dealt) !== dealtBefore && !options.lodge) seat.insist();
      else if (acknowledgement && acknowledgement.at !== acknowledgedAt) {
        acknowledgedAt = acknowledgement.at;
        options.onLodged?.(acknowledgement);
      }
      dealtBefore = JSON.stringify(dealt);
      options.onStatus?.(status);
      if (phase === "cancelled") resolve({ cancelled: true });
      else if (receipt) resolve({ cancelled: false, result: receipt.result, receipt, faults: seat.audit(receipt) });
    };
    const seat: Seat = new Seat(address, {
      ...options,
      secret: options.secret ?? address.secret ?? randomHex(16),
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
    return seat;
  });
}
