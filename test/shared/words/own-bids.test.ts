import { expect, test } from "vitest";
import { runAuction } from "../../../server/index.js";
import { fatesOfBids, warnOfLowBids } from "../../../shared/words/own-bids.js";

const ITEMS = [
  { name: "Ticket", quantity: 3, reserve: 1.1 },
  { name: "Cake", reserve: 25 },
  { name: "Lamp", reserve: 35 },
  { name: "Rug", reserve: 45 },
];
const RIVAL = { name: "Bo", valuation: { type: "additive", values: { Ticket: [20, 20], Rug: 777 } } };

/** Sealed and live must say the same, though only a sealed receipt names the bids that won. */
async function fatesOf(valuation) {
  const market = { items: ITEMS, bidders: [{ name: "Ann", valuation }, RIVAL] };
  const { result, receipts } = await runAuction(market, { mechanism: "exact", sealed: true });
  const unsold = ITEMS.map(({ name }, item) => [item, result.unsold.filter((unit) => unit.item === name).length]);
  const fates = fatesOfBids(valuation, ITEMS, receipts[0], unsold);
  expect(fatesOfBids(valuation, ITEMS, { won: receipts[0].won }, unsold)).toEqual(fates);
  return fates;
}

test("a bid under its reserve is flagged, in decimal", () => {
  const bids = [
    { items: { Ticket: 3 }, value: 3.3 },
    { items: ["Cake", "Lamp"], value: 59.99 },
  ];
  expect(warnOfLowBids({ type: "xor", bids }, ITEMS, true)).toEqual([
    "Your bid of 59.99 on Cake and Lamp is under the reserve of 60.00, so it cannot win.",
  ]);
  expect(warnOfLowBids({ type: "xor", bids }, ITEMS)[0]).toContain("is no more than the reserve of 3.30");
});

test("each single bid that lost has its cause, and none names a rival's amount", async () => {
  expect(await fatesOf({ type: "additive", values: { Ticket: [30, 10, 10], Cake: 20, Lamp: 35, Rug: 50 } })).toEqual([
    "Your bid of 50.00 on Rug did not win: it went to someone else.",
    "Your bid of 20.00 on Cake was under the reserve of 25.00.",
    "Your bid of 10.00 each on 2 × Ticket did not win: the other units went to someone else.",
  ]);
  expect(await fatesOf({ type: "budget-additive", values: { Cake: 100, Lamp: 90 }, budget: 120 })).toEqual([
    expect.stringMatching(/^Your bid of 90.00 on Lamp did not win, and that stayed unsold. Under your limits/),
  ]);
});

test("a package lost one of its lots, and an alternative gave way", async () => {
  const bids = [
    { items: ["Cake"], value: 80, group: "one" },
    { items: ["Lamp"], value: 60, group: "one" },
    { items: ["Cake", "Rug"], value: 200 },
  ];
  expect(await fatesOf({ type: "or", bids })).toEqual([
    "Your bid of 200.00 on Cake and Rug did not win: Rug went to someone else.",
    "Your bid of 60.00 on Lamp gave way to its alternative, which you won.",
  ]);
});

test("a spare unit, or a lot that she won by another bid, is not blamed on her limits or on others", async () => {
  expect(await fatesOf({ type: "xor", bids: [{ items: { Ticket: 2 }, value: 9 }] })).toEqual([
    "Your bid of 9.00 on 2 × Ticket did not win: the units that it needed went to someone else.",
  ]);
  const overlapping = [
    { items: ["Cake"], value: 45 },
    { items: ["Cake", "Lamp"], value: 70 },
  ];
  expect(await fatesOf({ type: "or", bids: overlapping })).toEqual([
    "Your bid of 70.00 on Cake and Lamp gave way to your other bids, which won Cake.",
  ]);
  const singles = [...Array(3).fill({ items: ["Ticket"], value: 30 }), { items: { Ticket: 2 }, value: 50 }];
  expect(await fatesOf({ type: "or", bids: singles })).toEqual([
    "Your bid of 50.00 on 2 × Ticket gave way to your other bids, which won Ticket.",
  ]);
});
