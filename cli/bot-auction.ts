import { setMaxListeners } from "node:events";
import { bid } from "../client/bidder/bid.js";
import { sharedReader } from "../client/bidder/reader.js";
import type { Auction } from "../server/auction/auction.js";
import type { RunningServer } from "../server/server.js";
import { LotwiseError, messageOf } from "../shared/basics/errors.js";
import { LIMITS } from "../shared/basics/limits.js";
import { amount, listOf, quote } from "../shared/basics/text.js";
import { hashOf } from "../shared/draw/hash.js";
import { takesSealedSeats } from "../shared/mechanisms/registry.js";
import { isSealed } from "../shared/model/seats.js";
import { gapPercent } from "../shared/payments/early-stop.js";
import { linkTo } from "../shared/protocol/links.js";
import type { Market } from "../shared/protocol/market.js";
import type { Settings } from "../shared/protocol/settings.js";
import type { AnyResult } from "../shared/protocol/tender-result.js";
import type { HostView } from "../shared/protocol/views.js";
import { sideOf } from "../shared/sides/registry.js";
import { describeProgress } from "../shared/words/explain.js";
import { clearProgress, note, showProgress } from "./terminal.js";

export interface BotAuctionOptions {
  settings: Settings;
  /** Bidders keep their valuations even where the mechanism could take them in. */
  live?: boolean;
  seed?: string;
  /** How long to wait for people to take the seats that have no valuation. */
  waitSeconds?: number;
  /** Ends the auction, with an error that says how far it got. */
  interrupt?: AbortSignal;
}

/** Long enough for outside bidders to be sent their receipts before the server goes. */
const FAREWELL_MS = 1000;

function progressLine({ phase, round, progress }: HostView<AnyResult>): string {
  if (phase === "lobby") return "waiting for the bidders";
  if (phase !== "bidding" || !progress) return `${phase}, round ${round}`;
  const figures =
    progress.bound && progress.best > 0
      ? ` (${amount(progress.best)}, against a bound of ${amount(progress.bound)})`
      : "";
  return `${phase}, round ${round}: ${describeProgress(progress)}${figures}`;
}

function howFar(auction: Auction): string {
  const { phase, round, progress } = auction.view({ kind: "host" }) as HostView;
  const { best = 0, bound, task, closed, economies } = progress ?? {};
  const gap = bound ? Math.abs(bound - best) / Math.max(bound, best) : 0;
  return [
    phase === "lobby" ? "stopped before the bidding began." : `stopped in round ${round}.`,
    bound &&
      `${sideOf(auction.state.created).describeBounds(best > 0 ? amount(best) : undefined, amount(bound))}: a gap of ${gapPercent(gap)}.`,
    task === "payments" && `${closed} of ${economies} payments were worked out.`,
    "Nothing was allocated or charged.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Resolves with the result. With no host to resume it, any hold ends the auction. */
function follow(auction: Auction, interrupt?: AbortSignal): Promise<AnyResult> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(new LotwiseError("wrong-phase", howFar(auction)));
    interrupt?.addEventListener("abort", stop);
    if (interrupt?.aborted) stop();
    const show = (state: HostView<AnyResult>): void => {
      if (state.result) resolve(state.result);
      else if (state.phase === "cancelled") reject(new LotwiseError("wrong-phase", "the auction was cancelled"));
      else if (state.hold?.kind === "time-limit")
        reject(
          new LotwiseError(
            "time-limit",
            `${state.hold.message} Allow more with --time-limit, or take the best found with --accept-best.`,
          ),
        );
      else if (state.hold?.kind === "no-award") reject(new LotwiseError("no-award", state.hold.message));
      else if (state.hold?.kind === "fault") reject(new LotwiseError("internal", state.hold.message));
      else showProgress(() => progressLine(state));
    };
    auction.audience.admit({
      role: { kind: "host" },
      peer: {
        send: (message) => message.type === "state" && show(message.state as HostView<AnyResult>),
        dismiss: reject,
      },
    });
  });
}

/** Holds one auction on `server`, in which bids are lodged where that is possible. Otherwise a WebSocket bot from this process answers from each valuation. */
export async function holdBotAuction<R extends AnyResult = AnyResult>(
  server: RunningServer,
  market: Market,
  options: BotAuctionOptions,
): Promise<{ auction: Auction; result: R }> {
  const { seed, waitSeconds = 0 } = options;
  const outsiders = market.bidders.some((bidder) => !isSealed(bidder));
  const lodges = !options.live && takesSealedSeats(options.settings);
  // These bots share the server's thread, so a deadline would only measure the machine.
  const unhurried = outsiders
    ? {}
    : { answerSeconds: LIMITS.waitSeconds, patienceSeconds: LIMITS.waitSeconds, bidLimit: LIMITS.bidLimit };
  const seats = lodges ? market.bidders : market.bidders.map(({ name }) => ({ name }));
  const created = await server.auctioneer.create(
    { ...market, bidders: seats },
    { ...options.settings, ...unhurried, autoStart: true },
    { seed, seating: () => "lodged" },
  );
  const { auction } = await server.auctioneer.access(created.id, created.tokens.host);
  if (seats.length === 0) await auction.start();

  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  const read = sharedReader();
  const bots = market.bidders.map(async ({ name, valuation, offer }, seat) => {
    const link = (origin: string): string =>
      linkTo("bid", { origin, auction: created.id, token: created.seats[seat].token ?? "" });
    if (lodges && (valuation ?? offer)) return;
    if (!valuation)
      return note(
        `Waiting for ${name}, who can bid in a browser or with "lotwise bot" at ${link(server.origins[0] ?? server.origin)}`,
      );
    const nonce = seed === undefined ? undefined : hashOf("nonce", seed, seat);
    const outcome = await bid(link(server.origin), valuation, {
      transport: "ws",
      nonce,
      read,
      signal: controller.signal,
    }).catch((error: unknown) => {
      throw new LotwiseError(
        error instanceof LotwiseError ? error.code : "internal",
        `bidder ${quote(name)}: ${messageOf(error)}`,
      );
    });
    if (!outcome.cancelled && outcome.faults.length > 0)
      throw new LotwiseError("verification-failed", `the receipt of ${quote(name)} is wrong: ${outcome.faults[0]}`);
  });

  let timer: NodeJS.Timeout | undefined;
  const nobodyCame = new Promise<never>((_, reject) => {
    const giveUp = (): void => {
      const missing = auction.state.seats.filter(({ profile }) => !profile).map(({ name }) => quote(name));
      if (auction.state.phase === "lobby")
        reject(
          new LotwiseError("time-limit", `nobody took the seat of ${listOf(missing)} within ${waitSeconds} seconds`),
        );
    };
    if (outsiders) timer = setTimeout(giveUp, 1000 * waitSeconds);
  });
  try {
    const [result] = await Promise.race([Promise.all([follow(auction, options.interrupt), ...bots]), nobodyCame]);
    if (outsiders) await new Promise((resolve) => setTimeout(resolve, FAREWELL_MS));
    return { auction, result: result as R };
  } finally {
    clearTimeout(timer);
    controller.abort();
    clearProgress();
  }
}
