import { expect, test } from "vitest";
import { RIVALS, toyPayments } from "../../../../client/web/host/toy-auction.js";
import { runAuction } from "../../../../server/index.js";

test.each([5, 25, 45, 65, 85, 105, 155])(
  "the home page's example agrees with the engine at a bid of %d",
  async (bid) => {
    const bidder = (name, items, value) => ({ name, valuation: { type: "xor", bids: [{ items, value }] } });
    const bidders = [
      bidder("you", ["T", "S"], bid),
      bidder("tent", ["T"], RIVALS.tent),
      bidder("stove", ["S"], RIVALS.stove),
    ];
    const { result } = await runAuction({ items: ["T", "S"], bidders }, { mechanism: "exact" });
    expect(toyPayments(bid)).toEqual(
      Object.fromEntries(result.bidders.map(({ name, items, owes }) => [name, items.length > 0 ? owes : null])),
    );
  },
);
