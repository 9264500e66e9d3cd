import fc from "fast-check";
import { expect, test } from "vitest";
import { alternativesIn, blankDraft, upgraded, withoutPackage } from "../../../../client/web/bidder/draft.js";
import { draftOf } from "../../../../client/web/bidder/filled-draft.js";
import { readDraft } from "../../../../client/web/bidder/read-draft.js";
import { valuationSchema } from "../../../../shared/protocol/market.js";
import { forAll, valuationsWithUnits } from "../../../support/arbitraries.js";
import { subsetsOf, total, trueValue } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const ITEMS = [{ name: "Ticket", quantity: 2000 }, { name: "A" }, { name: "B" }];
const read = (fields) => readDraft({ ...blankDraft(), ...fields }, ITEMS);
const tickets = (...runs) => ({
  counts: { 0: runs[0][0] },
  values: { 0: runs[0][1] },
  further: { 0: runs.slice(1).map(([count, value]) => ({ count, value })) },
});

test("counts and figures become a list of values", () => {
  const fields = tickets(["2", "30"], ["", ""], ["1", "18,5"]);
  expect(read(fields).valuation.values).toEqual({ Ticket: [30, 30, 18.5] });
  expect(read(tickets(["2,000", "4"])).valuation.values.Ticket).toEqual(Array(2000).fill(4));
});

test.each([
  [tickets(["", "30"]), "count 0 0", "Say how many"],
  [tickets(["3", ""]), "value 0 0", "Give an amount for each"],
  [tickets(["2.5", "30"]), "count 0 0", "whole number"],
  [tickets(["0", "30"]), "count 0 0", "at least 1"],
  [tickets(["99999999999", "30"]), "count 0 0", "at most 2,000"],
  [tickets(["1999", "30"], ["2", "5"]), "count 0 1", "more than the 2,000 for sale"],
  [tickets(["1", "30"], ["1", "31"]), "value 0 1", "cannot have a higher amount"],
  [tickets(["1", "0"], ["1", "31"]), "value 0 1", "cannot have a higher amount"],
  [{ packages: [{ items: [0], counts: { 0: "2001" }, value: "5" }] }, "counts 0", "at most 2,000"],
  [{ budget: "0" }, "budget", "leave this empty"],
  [{ mostUnits: "1,5" }, "most units", "whole number"],
  [{ packages: [{ items: [1, 2], value: "" }] }, "package 0", "Give an amount"],
  [{ diminishing: true, budget: "5" }, "diminishing", "cannot go together"],
])("bad entry %# is marked, and gives no valuation", (fields, field, fault) => {
  const { valuation, faults } = read(fields);
  expect(valuation).toBeUndefined();
  expect([...faults]).toEqual([[field, expect.stringContaining(fault)]]);
});

test("removing a package leaves the others in their groups", () => {
  const packages = [false, false, true, true].map((orElse) => ({ items: [], value: "", orElse }));
  expect(alternativesIn(withoutPackage(packages, 1))).toEqual([[0], [1, 2]]);
  expect(alternativesIn(withoutPackage(packages, 2))).toEqual([[0], [1, 2]]);
  expect(alternativesIn(withoutPackage(packages, 0))).toEqual([[0, 1, 2]]);
});

const LOTS = [{ name: "a", quantity: 3 }, { name: "b", quantity: 2 }, { name: "c" }];
const BUNDLES = [0, 1, 2, 3].flatMap((a) =>
  [0, 1, 2].flatMap((b) => [0, 1].map((c) => [..."a".repeat(a), ..."b".repeat(b), ..."c".repeat(c)])),
);

test.each(Object.entries(valuationsWithUnits(LOTS)))("dealt %s values come out of the form unchanged", (_, specs) =>
  forAll(60, specs, async (dealt) => {
    const draft = JSON.parse(JSON.stringify(draftOf(dealt, LOTS, "dealt")));
    const valuation = valuationSchema.parse(readDraft(draft, LOTS).valuation);
    if (["additive", "xor", "or"].includes(dealt.type) && dealt.budget !== 0 && dealt.mostUnits !== 0)
      expect(draft.kind).toBe("form");
    expectNear(
      BUNDLES.map((bundle) => trueValue(valuation, bundle)),
      BUNDLES.map((bundle) => trueValue(dealt, bundle)),
    );
  }),
);

const amountText = fc.constantFrom("", "3", "5", "7,5", "12");
const FORMS = fc.record({
  values: fc.tuple(amountText, amountText, amountText),
  counts: fc.tuple(fc.constantFrom("1", "3"), fc.constantFrom("1", "2")),
  eitherOr: fc.subarray([0, 1, 2]).map((group) => [group]),
  packages: fc.array(
    fc.record({
      items: fc.subarray([0, 1, 2], { minLength: 1 }),
      value: fc.constantFrom("4", "11", "20"),
      orElse: fc.boolean(),
    }),
    { maxLength: 3 },
  ),
  budget: fc.constantFrom("", "", "10", "22"),
  mostUnits: fc.constantFrom("", "", "1", "3"),
});

/** What the form's own words promise: the best way of using the bundle for her packages and single amounts. */
function promised({ values, counts, eitherOr: [choice], packages, budget, mostUnits }, bundle) {
  const number = (text) => Number(text.replace(",", "."));
  const held = ["a", "b", "c"].map((name) => bundle.filter((lot) => lot === name).length);
  const groups = alternativesIn(packages);
  let best = 0;
  for (const taken of subsetsOf([...packages.keys()])) {
    if (groups.some((group) => group.filter((at) => taken.includes(at)).length > 1)) continue;
    for (const singles of BUNDLES.map((some) =>
      ["a", "b", "c"].map((name) => some.filter((lot) => lot === name).length),
    )) {
      const used = singles.map((units, item) => units + taken.filter((at) => packages[at].items.includes(item)).length);
      const fits = used.every((units, item) => units <= held[item] && singles[item] <= Number(counts[item] ?? 1));
      if (!fits || total(used) > Number(mostUnits || 99) || choice.filter((item) => singles[item] > 0).length > 1)
        continue;
      const worth = total([
        ...singles.map((units, item) => units * number(values[item])),
        ...taken.map((at) => number(packages[at].value)),
      ]);
      best = Math.max(best, Math.min(worth, Number(budget || 999)));
    }
  }
  return best;
}

test("single bids, either-or, packages and limits all count together", () =>
  forAll(150, FORMS, async (form) => {
    const counts = form.counts.map((count, item) => (form.values[item] ? count : ""));
    const { valuation } = readDraft({ ...blankDraft(), ...form, counts }, LOTS);
    expectNear(
      BUNDLES.map((bundle) => trueValue(valuationSchema.parse(valuation), bundle)),
      BUNDLES.map((bundle) => promised(form, bundle)),
    );
  }));

test.each([
  ["additive", { type: "additive", values: { A: 5, B: 3 } }],
  ["unit-demand", { type: "unit-demand", values: { A: 5, B: 3 } }],
  ["ranked", { type: "ranked", values: { A: 5, B: 3 }, weights: [1, 0.7, 0.4] }],
  ["budget-additive", { type: "budget-additive", values: { A: 5, B: 3 }, budget: 6 }],
  [
    "xor",
    {
      type: "xor",
      bids: [
        { items: ["A"], value: 9 },
        { items: ["B"], value: 8 },
      ],
    },
  ],
  [
    "or",
    {
      type: "or",
      bids: [
        { items: ["A"], value: 9 },
        { items: ["B"], value: 8 },
      ],
      budget: 6,
    },
  ],
])("an earlier release's draft of the kind %s says what it said", (kind, spec) => {
  const packages = [
    { items: [1], value: "9" },
    { items: [2], value: "8" },
  ];
  const stored = { ...blankDraft(), kind, values: { 1: "5", 2: "3" }, budget: "6", packages };
  expect(readDraft(upgraded(stored), ITEMS).valuation).toEqual(spec);
});
