import { expect, test } from "vitest";
import { adviceFor, amountWords } from "../../../../client/web/bidder/words.js";
import { settingsSchema } from "../../../../shared/protocol/settings.js";
import { readBack } from "../../../../shared/words/read-back.js";

const exact = (more) => settingsSchema.parse({ mechanism: "exact", ...more });

test("honesty is advised without reserve only under VCG with a finished search", () => {
  const promise = /nothing to gain by holding back/;
  expect(adviceFor(exact({}))).toMatch(promise);
  for (const more of [
    { payment: "core" },
    { payment: "bid" },
    { gap: 0.01 },
    { acceptBest: true },
    { mechanism: "lottery" },
    { mechanism: "allocate" },
  ])
    expect(adviceFor(exact(more))).not.toMatch(promise);
});

test("offers are read back as offers, and a lot's name is left alone", () => {
  const words = (spec) =>
    readBack(spec).map((sentence) => amountWords(exact({ payment: "bid" })).reword(sentence, spec));
  expect(words({ type: "additive", values: { "Bike is worth 9": 5 } })[0]).toBe("For Bike is worth 9 you offer 5.00.");
  expect(words({ type: "or", bids: [{ items: ["A", "B"], value: 5 }], budget: 4 }).join(" ")).toBe(
    "You bid on A and B for 5.00. In all you never offer more than 4.00. You offer nothing for part of a package.",
  );
});
