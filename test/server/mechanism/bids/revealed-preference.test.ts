import fc from "fast-check";
import { expect, test } from "vitest";
import { RevealedPreference } from "../../../../server/mechanism/bids/revealed-preference.js";
import { forAll } from "../../../support/arbitraries.js";

const UNITS = 50;
const answers = fc.array(fc.record({ price: fc.nat(6), utility: fc.nat(12) }), { minLength: 3, maxLength: 7 });

// Otherwise a further answer could loosen a bound, and `verify` would refuse what the search had proved.
test("between two prices of a lot, the bound is the lowest of all chords", () =>
  forAll(2000, answers, (given) => {
    const quotes = new RevealedPreference([UNITS]);
    for (const { price, utility } of given) quotes.add({ prices: [price], utility });
    const alone = given.map(({ price, utility }) => utility + UNITS * Math.max(0, price - 3));
    const chords = given.flatMap((low) =>
      given
        .filter((high) => low.price < 3 && high.price > 3)
        .map((high) => low.utility + ((high.utility - low.utility) * (3 - low.price)) / (high.price - low.price)),
    );
    expect(quotes.boundAt({ prices: [3] })).toBeCloseTo(Math.min(...alone, ...chords), 9);
  }));
