import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { expectedValue, trueValue } from "../support/brute-force.js";
import { execute } from "../support/commands.js";
import { expectNear } from "../support/expectations.js";
import { openAuction, serverForTest } from "../support/live.js";

// Debian's package serves the system's Python, which need not be the first on the PATH.
const python = ["python3", "/usr/bin/python3"].find(
  (name) => spawnSync(name, ["-c", "import websockets"]).status === 0,
);
const skipped = !python && !process.env.CI;
if (skipped) process.stderr.write("Skipped the tests of examples/bidder.py: they need python3-websockets.\n");

const VALUES = { Ticket: [30, 26, 9, 8], Kayak: 20 };
const packages = (...bids) => ({ type: "xor", bids: bids.map(([items, value]) => ({ items, value })) });
// Packages that do not divide the supply leave the LP a gap, so the exact search posts tiers.
const MARKET = {
  items: ["Bike", { name: "Ticket", quantity: 7, reserve: 2 }, "Kayak"],
  bidders: [
    { name: "Python", valuation: { type: "additive", values: VALUES } },
    { name: "North", valuation: packages([{ Ticket: 4 }, 70], [["Bike"], 5]) },
    { name: "South", valuation: packages([{ Ticket: 4 }, 66], [["Kayak"], 12]) },
  ],
};
const { valuation } = MARKET.bidders[0];
const namesOf = (items) => items.map((item) => ["Bike", "Ticket", "Kayak"][item]);
const run = (link, values = VALUES) =>
  execute(python ?? "python3", ["examples/bidder.py", link, JSON.stringify(values)]);

async function play(settings, market = MARKET) {
  const rivals = [...market.bidders.keys()].slice(1);
  const auction = await openAuction(await serverForTest(), market, settings, rivals);
  const { stdout, stderr } = await run(auction.link(0));
  expect(stderr).toBe("");
  const transcript = (await auction.host("GET", "/transcript")).json;
  const asked = transcript.rounds
    .flatMap(({ replies }) => replies.filter(({ seat }) => seat === 0))
    .flatMap(({ queries, answers }) => queries.map((query, at) => ({ ...query, answer: answers[at] })));
  return { auction, result: JSON.parse(stdout), asked };
}

describe.skipIf(skipped)("the Python bidder", () => {
  test.each(["exact", "lottery", "allocate"])("bids as the SDK does under %s", async (mechanism) => {
    const { auction, result, asked } = await play({ mechanism });
    expect((await auction.expectUndisturbed([])).bidders[0]).toEqual(result);
    expectNear(result.value, trueValue(valuation, result.items));
    expect(result.reducedBids).toBeUndefined();
    if (mechanism === "exact") expect(asked.some(({ tiers }) => tiers)).toBe(true);
  });

  test("states her true gains in a lottery", async () => {
    const { asked } = await play({ k: 3 }, { ...MARKET, bidders: MARKET.bidders.slice(0, 1) });
    const gains = asked.filter(({ kind }) => kind === "gain");
    expect(gains.length).toBeGreaterThan(VALUES.Ticket.length);
    for (const { item, won, pending, answer } of gains) {
      const worth = (sure) =>
        expectedValue(valuation, namesOf([...sure, ...pending]), (_, at) => (at < sure.length ? 1 : 1 / 3));
      expectNear(answer.gain, worth([...won, item]) - worth(won));
    }
  });

  test("follows lots that swap names or go, and stops at a new currency", async () => {
    const market = {
      currency: "EUR",
      items: ["A", "B", "C"],
      bidders: [{ name: "Python" }, { name: "Rival", valuation: { type: "additive", values: { A: 4, B: 4 } } }],
    };
    const edited = async (edit) => {
      const auction = await openAuction(await serverForTest(), market, { mechanism: "exact", autoStart: false }, [1]);
      const ended = run(auction.link(0), { A: 9, C: 5 });
      await auction.until(({ seats }) => seats[0].ready);
      expect((await auction.host("POST", "/lots", edit)).status).toBe(200);
      return { auction, ended };
    };
    const { auction, ended } = await edited({
      items: [
        { name: "A", was: "B" },
        { name: "B", was: "A" },
      ],
    });
    await auction.until(({ seats }) => seats[0].ready);
    await auction.host("POST", "/start");
    const { stdout, stderr } = await ended;
    expect(JSON.parse(stdout)).toMatchObject({ items: ["B"], value: 9, owes: 4 });
    expect(stderr).toBe("'A' is now called 'B'.\n'C' was taken out.\n");

    const other = await edited({ currency: "JPY", sameAmounts: true });
    expect(await other.ended).toMatchObject({ status: 1, stderr: expect.stringContaining("currency to JPY") });
  });

  test("names a lot that is not on sale", async () => {
    const auction = await openAuction(await serverForTest(), MARKET);
    expect(await run(auction.link(0), { Canoe: 5 })).toMatchObject({
      status: 1,
      stderr: "This auction has no lot called 'Canoe'.\n",
    });
  });
});
