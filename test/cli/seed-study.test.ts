import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runAuction } from "../../server/index.js";
import { generateMarket } from "../../shared/markets/generate.js";
import { jsonOf, lotwise, scratchFile } from "../support/commands.js";
import { expectNear } from "../support/expectations.js";

test("a range of seeds gives each rule's means, a CSV of the runs, and plots", async () => {
  const [csv, html] = [scratchFile("runs.csv"), scratchFile("runs.html")];
  const { runs, means } = await jsonOf("simulate", "gsvm", "--seeds", "10-11", "--csv", csv, "--html", html);
  const under = (payment) => runs.find((run) => run.seed === 10 && run.payment === payment);
  // SATS's published optimum for this seed.
  expectNear(under("bid").revenue, 473.6037836, 1e-6);
  const { result } = await runAuction(generateMarket({ type: "gsvm", seed: 10 }), { mechanism: "exact" });
  expectNear([under("vcg").revenue, under("vcg").efficiency], [result.revenue, 1]);
  expect(under("core").revenue).toBeGreaterThan(under("vcg").revenue - 1e-9);
  const lotteries = runs.filter(({ mechanism }) => mechanism === "lottery");
  expectNear(
    means.find(({ mechanism }) => mechanism === "lottery").efficiency.mean,
    (lotteries[0].efficiency + lotteries[1].efficiency) / 2,
  );
  expect(readFileSync(csv, "utf8").trim().split("\r\n")).toHaveLength(1 + 2 * 5);
  expect(readFileSync(html, "utf8").match(/<svg/g)).toHaveLength(5);
});

test("basic bidders reveal fewer bids, and a named rule runs alone", async () => {
  const study = (...flags) => jsonOf("simulate", "gsvm", "--seeds", "1", "--payment", "vcg", ...flags);
  const [full, basic] = await Promise.all([study(), study("--basic")]);
  expect(basic.runs).toHaveLength(1);
  expectNear(basic.runs[0].revenue, full.runs[0].revenue);
  expect(basic.runs[0].bidsPerBidder).toBeLessThan(full.runs[0].bidsPerBidder);
});

test.each([
  [["gsvn", "--seeds", "1-2"], /Did you mean "gsvm"/],
  [["gsvm", "--seeds", "5-1"], /range such as 1-100/],
  [["gsvm", "--seeds", "1", "--compare"], /cannot be used with --seeds/],
])("%j is refused with its cause", async (args, cause) =>
  expect(await lotwise("simulate", ...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) }),
);
