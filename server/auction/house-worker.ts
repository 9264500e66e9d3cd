import { BiddingProxy } from "../../shared/bidding/proxy.js";
import { hashOf } from "../../shared/draw/hash.js";
import { LotwiseError } from "../../shared/errors.js";
import { ValuationLoader } from "../../shared/valuations/load.js";
import { serveCalls } from "../threads.js";
import type { HouseCalls } from "./house.js";

const tables = new Map<number, (BiddingProxy | undefined)[]>();

serveCalls<HouseCalls>({
  async answer({ table, seating, asks }) {
    if (seating) {
      const { terms, valuations, salt } = seating;
      const loader = new ValuationLoader(terms.items);
      const termsFor = (seat: number) => ({
        itemCount: terms.items.length,
        k: terms.k,
        interest: terms.seats[seat].interest ?? null,
        nonce: hashOf("nonce", salt, seat),
      });
      tables.set(
        table,
        valuations.map((spec, seat) => spec && new BiddingProxy(loader.load(spec), termsFor(seat))),
      );
    }
    return asks.map(({ seat, queries }) => {
      const proxy = tables.get(table)?.[seat];
      const began = performance.now();
      try {
        return { answers: proxy && queries.map((query) => proxy.answer(query)), ms: performance.now() - began };
      } catch (error) {
        if (error instanceof LotwiseError) return { ms: performance.now() - began };
        throw error;
      }
    });
  },
  leave: async (table) => tables.delete(table),
});
