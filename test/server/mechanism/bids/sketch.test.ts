import { expect, test } from "vitest";
import { runAuction, verifyTranscript } from "../../../../server/index.js";
import { itemNames } from "../../../support/arbitraries.js";

const SECRET = 737.53;
const bidder = (name, values) => ({ name, valuation: { type: "additive", values } });
const marketOf = (lots) => {
  const items = itemNames(lots);
  const each = (value) => Object.fromEntries(items.map((item) => [item, value]));
  return { items, bidders: [bidder("Mal", {}), bidder("Ann", each(SECRET)), bidder("Dan", each(30))] };
};

/** Mal bids 1,000 for all the lots, which cannot win, and otherwise only talks. Returns what she was asked. */
async function queriesOf(lots, { sketch, onBundles }, options = {}) {
  const asked = [];
  const all = [...Array(lots).keys()];
  const Mal = () => (query) => {
    asked.push(query);
    if (query.kind === "bundles") return onBundles(query, asked.length);
    if (query.kind !== "demand") return null;
    const cost = query.prices.reduce((total, price) => total + price, 0);
    return { ...(cost < 1000 ? { items: all, value: 1000 } : { items: [], value: 0 }), sketch: sketch(query, asked) };
  };
  const run = await runAuction(marketOf(lots), { mechanism: "exact", strategies: { Mal }, ...options });
  await verifyTranscript(run.transcript);
  expect(run.result.bidders[0].frozen).toEqual([]);
  return asked.filter(({ kind }) => kind !== "nonce");
}
const bundlesIn = (asked) => asked.filter(({ kind }) => kind === "bundles");
const atFirst = (parts) => (_, asked) => (asked.length === 1 ? parts : []);

test.each([
  ["declines", () => null],
  ["makes no bid, and sketches on", (_, role) => ({ bids: [], sketch: [[role, 1, 900]] })],
  [
    "bids less than she sketched, and sketches on",
    ({ bundles }, role) => ({ bids: bundles.map((items) => ({ items, value: 1 })), sketch: [[role, 1, 900]] }),
  ],
])("one who %s is asked about her sketch only once", async (_, onBundles) => {
  expect(bundlesIn(await queriesOf(4, { sketch: atFirst([[0, 0, 900]]), onBundles }))).toHaveLength(1);
});

test("a part that her answers rule out steers nothing", async () => {
  const asked = await queriesOf(4, { sketch: atFirst([[0, 0, 1001]]), onBundles: () => null });
  expect(asked).toEqual(await queriesOf(4, { sketch: () => [], onBundles: () => null }));
});

test.each([4, 16, 40])(
  "on %d lots, a sketch above every rival shows her no more of the winning bids than her own bid does",
  async (lots) => {
    const everyLot = atFirst([...Array(lots).keys()].map((item) => [item, item, 990]));
    const asked = await queriesOf(lots, { sketch: everyLot, onBundles: () => null });
    const without = await queriesOf(lots, { sketch: () => [], onBundles: () => null });
    const shown = (queries) =>
      new Set(queries.flatMap(({ prices = [] }) => prices.flatMap((price, item) => (price === SECRET ? [item] : []))))
        .size;
    expect(shown(asked)).toBeLessThanOrEqual(shown(without));
    expect(shown(asked)).toBeLessThanOrEqual(1);
  },
);

test("past bidLimit bundles, an honest sketch is dropped, and nobody is frozen", async () => {
  const market = marketOf(6);
  market.bidders[2] = bidder("Dan", { item0: 800, item1: 5, item2: 900, item3: 7 });
  const { result, transcript } = await runAuction(market, { k: 1, bidLimit: 1 });
  const rounds = (seat) =>
    transcript.rounds.filter(
      ({ replies }) => bundlesIn(replies.find((reply) => reply.seat === seat)?.queries ?? [])[0],
    );
  expect(Math.max(rounds(1).length, rounds(2).length)).toBeLessThanOrEqual(2);
  expect(result.objective).toBeCloseTo(1700 + 4 * SECRET, 9);
  expect(result.bidders.flatMap(({ frozen }) => frozen)).toEqual([]);
});
