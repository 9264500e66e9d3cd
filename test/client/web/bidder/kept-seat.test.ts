import { expect, test } from "vitest";
import { caughtUp, nothingKept } from "../../../../client/web/bidder/kept-seat.js";

const additive = (values) => ({ type: "additive", values });
const RENAMED = { edits: [[{ kind: "renamed", lot: "A", to: "Z" }]] };
const KEPT = { ...nothingKept(), valuation: additive({ A: 7 }), dealt: JSON.stringify(additive({ A: 5 })) };

test("a renamed lot is no new deal, and her values follow it", () => {
  expect(caughtUp(KEPT, RENAMED, { dealt: additive({ Z: 5 }) })).toMatchObject({
    redealt: false,
    news: { valuation: additive({ Z: 7 }), revision: 1 },
  });
});

test("a new deal sets her values aside, also behind an edit", () => {
  expect(caughtUp(KEPT, RENAMED, { dealt: additive({ Z: 6 }) })).toMatchObject({
    redealt: true,
    news: { valuation: null },
  });
});

test("bids lodged elsewhere replace what this device holds, and close a form that was opened on older ones", () => {
  const kept = { ...nothingKept(), valuation: additive({ A: 7 }), changing: additive({ A: 7 }) };
  const lodging = (values) => caughtUp(kept, RENAMED, { dealt: null, lodgement: { valuation: additive(values) } }).news;
  expect(lodging({ Z: 9 })).toMatchObject({ valuation: null, changing: null });
  expect(lodging({ Z: 7 })).toMatchObject({ valuation: null, changing: additive({ Z: 7 }) });
});
