import { test } from "vitest";
import { Tally } from "../../../server/study/tally.js";
import { expectNear } from "../../support/expectations.js";

test("the confidence interval is 1.96 standard errors", () => {
  const tally = new Tally();
  for (const value of [2, 4, 4, 4, 5, 5, 7, 9]) tally.add(value);
  expectNear(Object.values(tally.estimate), [5, 1.96 * Math.sqrt(32 / 7 / 8)], 1e-12);
});
