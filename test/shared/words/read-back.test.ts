import { expect, test } from "vitest";
import { readBack } from "../../../shared/words/read-back.js";

const ITEMS = [{ name: "Ticket", quantity: 2000 }, "A", "B", "C", "D"];
const WHOLE = "Part of a package is worth nothing.";

test.each([
  [
    { type: "additive", values: { Ticket: [30, 30, 18, 0], A: 1.005, B: 0 } },
    "Ticket is worth 30.00 each for the first 2, then 18.00 for the next one, and nothing beyond that. A is worth 1.005. What you win adds up.",
  ],
  [
    { type: "budget-additive", values: { Ticket: Array(2000).fill(4.5) }, budget: 5000 },
    "Ticket is worth 4.50 each for the first 2,000, and nothing beyond that. What you win adds up, but never to more than 5,000.00.",
  ],
  [
    { type: "unit-demand", values: { Ticket: [9, 8], A: 7 } },
    "Ticket is worth 9.00. A is worth 7.00. You want only one: if you win more, only the best counts.",
  ],
  [
    { type: "ranked", values: { Ticket: 5 }, weights: [1, 0.07, 0.07, 0] },
    "Ticket is worth 5.00 for the first one, and nothing beyond that. What you win counts from the best down: 100% for the best one, then 7% each for the next 2. Any more add nothing.",
  ],
  [
    { type: "coverage", weights: { north: 3, south: 4 }, covers: { A: ["north", "south"], B: [] } },
    "A covers north (3.00) and south (4.00). Each need counts once, however many of your lots cover it.",
  ],
  [
    { type: "xos", clauses: [{ A: 1, B: 2 }, { C: 3 }] },
    "Plan 1: A is worth 1.00; B is worth 2.00. Plan 2: C is worth 3.00. What you win adds up within a plan, and only the best plan counts.",
  ],
  [
    { type: "set-cover", sets: [["A", "B"]], unit: 2 },
    "Set 1 holds A and B. What you win is worth 2.00 for each of the fewest sets that hold all of it. Lots in no set add nothing.",
  ],
  [
    {
      type: "xor",
      bids: [
        { items: { Ticket: 4, A: 1 }, value: 120 },
        { items: ["B"], value: 5 },
      ],
    },
    `You bid on 4 × Ticket and A for 120.00. Or else B for 5.00. Only one of these packages counts. ${WHOLE}`,
  ],
  [
    {
      type: "or",
      budget: 110,
      bids: [
        { items: ["A", "B"], value: 100, group: "main" },
        { items: ["D"], value: 20 },
        { items: ["C"], value: 40, group: "main" },
      ],
    },
    `You bid on A and B for 100.00, or else C for 40.00. In any case, also D for 20.00. All together are never worth more than 110.00. ${WHOLE}`,
  ],
  [
    {
      type: "or",
      mostUnits: 5,
      bids: [
        { items: { Ticket: 4 }, value: 9 },
        { items: ["Ticket"], value: 2 },
      ],
    },
    `You bid on 4 × Ticket for 9.00. In any case, also Ticket for 2.00. Your bids count only up to 5 units in all. Nothing that you win counts towards two bids. ${WHOLE}`,
  ],
  [
    {
      type: "sum",
      parts: [
        { type: "additive", values: { A: 1 } },
        { type: "xor", bids: [{ items: ["B"], value: 2 }] },
      ],
    },
    "Part 1: (A is worth 1.00. What you win adds up). Part 2: (You bid on B for 2.00. Part of a package is worth nothing). These parts add up.",
  ],
  [{ type: "or", bids: [{ items: ["A"], value: 0 }], budget: 3 }, "You bid on nothing."],
  [
    { type: "gsvm", baseValues: { A: 3 }, mostUnits: 4 },
    "A has a base value of 3.00. These add up, and each lot after the first raises the total by 20% of their sum. At most 4 lots can count, the best first.",
  ],
  [
    {
      type: "lsvm",
      baseValues: { A: 3 },
      rows: [
        ["A", "B"],
        ["C", "D"],
      ],
      a: 160,
      b: 4,
    },
    "A has a base value of 3.00. The lots lie in rows: A, B; C, D. Lots that touch side to side are worth up to 160% more than their base values, and a block of 4 gets half of that.",
  ],
  [{ type: "additive", values: {} }, "You bid on nothing."],
])("valuation %# is read back in words", (spec, words) => {
  expect(readBack(spec, ITEMS).join(" ")).toBe(words);
});
