import { expect, test } from "vitest";
import { alternativesIn, blankDraft, readDraft, withoutPackage } from "../../../../client/web/bidder/draft.js";
import { draftOf } from "../../../../client/web/bidder/filled-draft.js";
import { valuationSchema } from "../../../../shared/protocol/market.js";
import { forAll, valuationsWithUnits } from "../../../support/arbitraries.js";
import { trueValue } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const ITEMS = [{ name: "Ticket", quantity: 2000 }, { name: "A" }, { name: "B" }];
const read = (fields) => readDraft({ ...blankDraft(), ...fields }, ITEMS);
const tickets = (...runs) => ({
  counts: { 0: runs[0][0] },
  values: { 0: runs[0][1] },
  further: { 0: runs.slice(1).map(([count, value]) => ({ count, value })) },
});

test("counts and figures become a list of values, unless she wants only one", () => {
  const fields = tickets(["2", "30"], ["", ""], ["1", "18,5"]);
  expect(read(fields).valuation.values).toEqual({ Ticket: [30, 30, 18.5] });
  expect(read({ ...fields, kind: "unit-demand" }).valuation.values).toEqual({ Ticket: 30 });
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
  [{ kind: "xor", packages: [{ items: [0], counts: { 0: "2001" }, value: "5" }] }, "counts 0", "at most 2,000"],
  [{ kind: "or", budget: "0" }, "budget", "leave this empty"],
  [{ kind: "or", mostUnits: "1,5" }, "most units", "whole number"],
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
    if (
      ["additive", "xor"].includes(dealt.type) ||
      (dealt.type === "or" && dealt.budget !== 0 && dealt.mostUnits !== 0)
    )
      expect(draft.kind).toBe(dealt.type);
    expectNear(
      BUNDLES.map((bundle) => trueValue(valuation, bundle)),
      BUNDLES.map((bundle) => trueValue(dealt, bundle)),
    );
  }),
);
