import { LotwiseError } from "../../shared/basics/errors.js";
import { hashOf } from "../../shared/draw/hash.js";
import { unitCount, type ValuationSpec } from "../../shared/protocol/market.js";
import type { Answer } from "../../shared/protocol/queries.js";
import type { Terms } from "../../shared/protocol/transcript.js";
import type { Ask } from "../mechanism/ports/oracle.js";
import { Thread } from "../threads.js";

export interface HouseAsk extends Ask {
  allowedMs: number;
}

export interface HouseAnswer {
  /** Absent if she ran out of time, or had no valid answer. */
  answers?: Answer[];
  ms: number;
}

export interface Seating {
  terms: Terms;
  /** By seat. */
  valuations: (ValuationSpec | undefined)[];
  /** Makes their nonces. */
  salt: string;
}

export type HouseCalls = {
  answer: { input: { table: number; seating?: Seating; asks: HouseAsk[] }; output: HouseAnswer[] };
  leave: { input: number; output: unknown };
};

/** The server's own bidders in one auction. */
export interface HouseTable {
  ask(asks: HouseAsk[]): Promise<HouseAnswer[]>;
  leave(): void;
}

const QUICK_TYPES: readonly ValuationSpec["type"][] = ["additive", "unit-demand", "ranked"];
const QUICK_BYTES = 10_000;

function isQuick({ terms, valuations }: Seating): boolean {
  return valuations.every((valuation, seat) => {
    const width = unitCount(terms.seats[seat].interest?.map((item) => terms.items[item]) ?? terms.items);
    if (!valuation) return true;
    return (
      width <= (QUICK_TYPES.includes(valuation.type) ? 100 : 12) && JSON.stringify(valuation).length <= QUICK_BYTES
    );
  });
}

function newThread(): Thread<HouseCalls> {
  return new Thread(
    "dist/server/auction/house-worker.js",
    undefined,
    (cause) => new LotwiseError("internal", `the server's bots crashed: ${cause}`),
  );
}

/** Answers for bots and lodged valuations, off the main thread. Auctions with a slow valuation get their own thread. */
export class House {
  private shared: Thread<HouseCalls> | undefined;
  private nextTable = 0;

  seat(seating: Seating): HouseTable {
    const table = this.nextTable++;
    let thread: Thread<HouseCalls> | undefined;
    let quick = false;
    return {
      ask: async (asks) => {
        if (asks.every(({ queries }) => queries.every(({ kind }) => kind === "nonce")))
          return asks.map(({ seat }) => ({ answers: [{ nonce: hashOf("nonce", seating.salt, seat) }], ms: 0 }));
        const first = !thread;
        if (first) quick = isQuick(seating);
        thread ??= quick ? this.sharedThread() : newThread();
        return thread.call("answer", { table, seating: first ? seating : undefined, asks });
      },
      leave: () => (quick ? void thread?.call("leave", table).catch(() => undefined) : thread?.stop()),
    };
  }

  close(): void {
    this.shared?.stop();
  }

  private sharedThread(): Thread<HouseCalls> {
    if (!this.shared || this.shared.failure) this.shared = newThread();
    return this.shared;
  }
}
