import { expect, test } from "vitest";
import { carriedDraft } from "../../../../client/web/bidder/carry-draft.js";
import { blankDraft } from "../../../../client/web/bidder/draft.js";
import { draftOf } from "../../../../client/web/bidder/filled-draft.js";
import { readDraft } from "../../../../client/web/bidder/read-draft.js";
import { forAll, valuationsWithUnits } from "../../../support/arbitraries.js";
import { trueValue } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const BEFORE = { id: "one", items: [{ name: "a", quantity: 3 }, { name: "b", quantity: 2 }, { name: "c" }] };
// a and c swap names, b goes, and a new lot takes its name and comes first.
const AFTER = {
  id: "one",
  items: [{ name: "b" }, { name: "a" }, { name: "c", quantity: 3 }],
  edits: [
    [
      { kind: "renamed", lot: "a", to: "c" },
      { kind: "renamed", lot: "c", to: "a" },
      { kind: "removed", lot: "b" },
    ],
    [{ kind: "added", lot: "b" }],
  ],
};
const stored = (fields, auction = BEFORE) =>
  JSON.parse(JSON.stringify(carriedDraft({ ...blankDraft(), ...fields }, auction)));

test.each(Object.entries(valuationsWithUnits(BEFORE.items)))("a draft of %s values follows the lots", (_, specs) =>
  forAll(40, specs, async (spec) => {
    const { valuation } = readDraft(carriedDraft(stored(draftOf(spec, BEFORE.items, "")), AFTER), AFTER.items);
    for (const many of [0, 1, 2, 3])
      for (const one of [0, 1])
        expectNear(
          trueValue(valuation, ["b", ..."c".repeat(many), ..."a".repeat(one)]),
          trueValue(spec, [..."a".repeat(many), ..."c".repeat(one)]),
        );
  }),
);

test("she is told only of changes to lots that she typed for", () => {
  expect(carriedDraft(stored({ values: { 2: "5" } }), AFTER).news).toEqual([{ kind: "renamed", lot: "c", to: "a" }]);
});

test("a single lot that gets more units is still wanted once", () => {
  const items = BEFORE.items.with(2, { name: "c", quantity: 9 });
  const edits = [[{ kind: "quantity", lot: "c", from: 1, to: 9 }]];
  const draft = carriedDraft(stored({ values: { 2: "5" } }), { id: "one", items, edits });
  expect(readDraft(draft, items).valuation.values).toEqual({ c: [5] });
});

test("in a rerun the lots are found by name, and one that is missing is reported", () => {
  const items = [{ name: "c" }];
  const draft = carriedDraft(stored({ values: { 0: "7", 2: "5" } }), { id: "two", items });
  expect(readDraft(draft, items).valuation.values).toEqual({ c: 5 });
  expect(draft.news).toEqual([{ kind: "removed", lot: "a" }]);
});

test("numbers stored without their lots' names are not guessed at after an edit", () => {
  expect(stored({ values: { 2: "5" } }, AFTER).values).toEqual({});
});
