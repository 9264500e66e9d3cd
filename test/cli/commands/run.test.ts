import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runAuction } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";
import { integerOptimum, optimumBy } from "../../support/brute-force.js";
import { HARBOUR_FILE, jsonOf, lotwise, scratchFile } from "../../support/commands.js";
import { expectNear, optimumOf } from "../../support/expectations.js";
import { HARBOUR } from "../../support/live.js";

test.each(["lottery", "exact", "allocate"])(
  "run gives the same %s result for the same seed, and a transcript that verifies",
  async (mechanism) => {
    const transcript = scratchFile("transcript.json");
    const run = (...more) => jsonOf("run", HARBOUR_FILE, "--mechanism", mechanism, "--seed", "7", ...more);
    const [first, second] = await Promise.all([run("--transcript", transcript), run()]);
    expect(first).toEqual(second);
    expect(first).toMatchObject({
      mechanism,
      k: mechanism === "lottery" ? 5 : 1,
      aborted: false,
      bidders: HARBOUR.bidders.map(({ name }) => ({ name })),
    });
    expectNear(optimumOf(first), optimumOf((await runAuction(HARBOUR, { mechanism })).result));
    expect(await lotwise("verify", transcript)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("checks out"),
    });

    const forged = JSON.parse(readFileSync(transcript, "utf8"));
    forged.result.bidders[0].payment += 1;
    expect(await lotwise("verify", scratchFile("forged.json", forged))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not check out: result.bidders\[0\].payment/),
    });
  },
);

test("run prints a table that says what went unsold, why, and what to use instead", async () => {
  const { stdout, stderr } = await lotwise("run", "examples/bus-routes.csv", "--seed", "1", "--k", "2");
  expect(stdout.replace(/\s+/g, " ")).toMatch(/Bidder .* Pays Wins .* Unsold: \d, because .* use the exact mechanism/);
  expect(stderr).toMatch(/not subadditive/);
  expect(stderr).toMatch(/chance of an abort is up to 25%/);
});

test("run with GLPK says so, and equals brute force", async () => {
  const market = marketOf(
    ["A", "B", "C"],
    [
      ["A", "B"],
      ["B", "C"],
      ["A", "C"],
    ].map((items, at) => ({ type: "xor", bids: [{ items, value: 9 + at }] })),
  );
  const { stdout, stderr } = await lotwise(
    "run",
    scratchFile("m.json", market),
    "--solver",
    "glpk",
    "--mechanism",
    "exact",
    "--json",
  );
  expect(stderr).toMatch(/GPL-3.0/);
  expectNear(optimumOf(JSON.parse(stdout)), optimumBy(integerOptimum, market));
});

test("run with no bidders sells nothing", async () => {
  expect(await jsonOf("run", scratchFile("m.json", marketOf(["A"], [])))).toMatchObject({ objective: 0, bidders: [] });
});
