import { test } from "vitest";
import { generateMarket, runAuction, seededRandom, verifyTranscript } from "../../../../server/index.js";
import { forAll, itemNames, marketOf, markets } from "../../../support/arbitraries.js";
import { fullLp, optimumBy, total } from "../../../support/brute-force.js";
import { expectNear, optimumOf } from "../../../support/expectations.js";

test.each(["highs", "glpk"])("with %s, the optimum and the surpluses are those of the LP over all bundles", (solver) =>
  forAll(60, markets(5, 4), async (market) => {
    const { result, transcript } = await runAuction(market, { solver, seed: 1 });
    expectNear(
      optimumOf(result),
      optimumBy((some) => fullLp(some, 1 / result.k), market),
    );
    await verifyTranscript(transcript);
  }),
);

test.each(["ranked", "mixed", "xos"])(
  "on a %s market too large for brute force, the two solvers agree",
  async (type) => {
    const market = generateMarket({ type, bidders: 9, items: 24 });
    const [highs, glpk] = [await runAuction(market), await runAuction(market, { solver: "glpk" })];
    expectNear(optimumOf(highs.result), optimumOf(glpk.result), 1e-6);
    await verifyTranscript(highs.transcript);
  },
);

test.each(["highs", "glpk"])("with %s, a few additive bidders on many tied items pay second prices", async (solver) => {
  const random = seededRandom(2);
  const items = itemNames(70);
  const values = [0, 1, 2].map(() => items.map(() => Math.ceil(8 * random())));
  const market = marketOf(
    items,
    values.map((own) => ({ type: "additive", values: Object.fromEntries(items.map((item, at) => [item, own[at]])) })),
  );
  const itemByItem = ({ bidders }) =>
    total(items.map((item) => Math.max(...bidders.map(({ valuation }) => valuation.values[item])))) / 3;
  const { result, transcript } = await runAuction(market, { solver });
  expectNear(optimumOf(result), optimumBy(itemByItem, market));
  await verifyTranscript(transcript);
});
