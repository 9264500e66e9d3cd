import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { runAuction } from "../../server/index.js";
import { marketOf } from "../support/arbitraries.js";
import { integerOptimum, optimumBy } from "../support/brute-force.js";
import { BIN, launch, lotwise, scratchFile, scratchFolder } from "../support/commands.js";
import { expectNear, optimumOf } from "../support/expectations.js";
import { HARBOUR, openAuction, serverForTest } from "../support/live.js";

const HARBOUR_FILE = "examples/harbour-berths.json";
const jsonOf = async (...args) => {
  const { stdout, stderr, status } = await lotwise(...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
};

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

test("run waits for an outside seat, which bot takes; her receipt agrees with the transcript", async () => {
  const [transcript, receipt] = [scratchFile("t.json"), scratchFile("r.json")];
  const file = scratchFile("m.json", { ...HARBOUR, bidders: [...HARBOUR.bidders, { name: "Guest" }] });
  const run = launch(process.execPath, [BIN, "run", file, "--mechanism", "exact", "--transcript", transcript]);
  const [link] = await run.printed(/http:\S+#\S{24}/);
  const bot = await lotwise("bot", link, "examples/valuation.json", "--receipt", receipt);
  expect(bot).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Guest wins .* and pays/),
    stderr: expect.stringContaining("The receipt checks out"),
  });
  expect((await run.exit)[0]).toBe(0);
  expect((await lotwise("verify", transcript, "--receipt", receipt)).stdout).toContain("It agrees with 1 receipt");
});

test("bot names the line of a lot that the auction does not have", async () => {
  const auction = await openAuction(await serverForTest(), HARBOUR);
  const file = scratchFile("v.json", '{ "type": "additive",\n  "values": { "Slipwya": 5 } }');
  expect(await lotwise("bot", auction.link(0), file)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/v.json: line 2, .*Did you mean "Slipway"/),
  });
});

test("the demo holds a whole auction, offers a free seat and keeps serving", async () => {
  const demo = launch(process.execPath, [BIN, "serve", "--demo", "--port", "0", "--data", scratchFolder()]);
  const [, seat] = await demo.printed(
    /Sold: \d of 8 lots.*(http:\/\/127.0.0.1:\d+\/bid\/\S+).*Keep this link to yourself:\s+http\S+#\S{24}/s,
  );
  expect((await jsonOf("bot", seat, "examples/valuation.json")).faults).toEqual([]);
  expect(await demo.kill("SIGINT")).toBe(0);
});

test("simulate writes JSON, CSV and a self-contained report, in which names stay text", async () => {
  const folder = scratchFolder();
  const names = ["<img src=x onerror=alert(1)>", "=1+1"];
  const market = {
    ...HARBOUR,
    name: "</title><script>",
    bidders: HARBOUR.bidders.map((bidder, seat) => ({ ...bidder, name: names[seat] ?? bidder.name })),
  };
  const outputs = ["--csv", join(folder, "s.csv"), "--html", join(folder, "s.html")];
  const study = await jsonOf(
    "simulate",
    scratchFile("m.json", market),
    "--trials",
    "50",
    "--seed",
    "1",
    "--compare",
    "--deviate",
    ...outputs,
  );
  expect(study).toMatchObject({ k: 5, trials: 50, objective: expect.closeTo(991.3, 1) });
  expect(Object.keys(study.bidders[0])).toEqual(
    expect.arrayContaining(["name", "share", "vcgPayment", "meanValue", "meanPayment"]),
  );
  expect(Math.max(...study.deviations.map(({ expectedGain }) => expectedGain))).toBe(0);

  expect(readFileSync(join(folder, "s.csv"), "utf8")).toContain(`lottery,,"'=1+1",honest,464`);
  const { document } = parseHTML(readFileSync(join(folder, "s.html"), "utf8"));
  expect(
    ["svg", "table", "img, script, link, [src], [href]"].map((selector) => document.querySelectorAll(selector).length),
  ).toEqual([3, 3, 0]);
  expect(document.querySelector("td").textContent).toBe(names[0]);
});

test("generate writes a file that check classifies, with a witness", async () => {
  const file = scratchFile("clique.json");
  await lotwise("generate", "clique", "--size", "2", "--out", file);
  expect((await jsonOf("check", file)).bidders[0]).toMatchObject({
    class: "subadditive",
    witness: { misses: "xos" },
    guarantees: [{ rounding: "guiding-graph", fraction: 0.5 }],
  });
  const wide = scratchFile(
    "wide.json",
    (await lotwise("generate", "coverage", "--bidders", "1", "--items", "40")).stdout,
  );
  expect((await lotwise("check", wide)).stdout).toMatch(/at least submodular, by its type/);
});

test.each([
  [() => ["run", "missing.json"], /^lotwise: missing.json: there is no such file/],
  [() => ["run", "examples"], /this is a folder/],
  [() => ["run", HARBOUR_FILE, "--k", "0"], /whole number from 1/],
  [() => ["run", HARBOUR_FILE, "--transcript", HARBOUR_FILE], /would overwrite the input/],
  [() => ["run", HARBOUR_FILE, "--transcript", "no/such/folder/t.json"], /no such file or folder/],
  [
    () => ["run", HARBOUR_FILE, "--mechanism", "allocate", "--rounding", "two-player"],
    /for two bidders, and there are 5/,
  ],
  [
    () => ["run", scratchFile("m.json", marketOf(["A"], [undefined])), "--wait", "0.01"],
    /nobody took the seat of "bidder0"/,
  ],
  [
    () => ["run", scratchFile("m.csv", "Bidder,A\nAnn,\x1b[2J\n")],
    /m.csv: line 2, column 2 \("A"\): "\\u001b\[2J" is not a number/,
  ],
  [() => ["verify", HARBOUR_FILE], /not a Lotwise transcript/],
  [() => ["bot", "not-a-link", "examples/valuation.json"], /link is incomplete/],
])("bad use %# fails with its cause and no stack trace", async (args, cause) => {
  const { status, stdout, stderr } = await lotwise(...args());
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/\n\s+at |unforeseen/);
});

test("every command has its help", async () => {
  const commands = ["serve", "backup", "run", "bot", "verify", "simulate", "generate", "check"];
  const [all, ...helps] = await Promise.all([
    lotwise("--help"),
    ...commands.map((command) => lotwise(command, "--help")),
  ]);
  commands.forEach((command, at) => {
    expect(all.stdout).toContain(`\n  ${command} `);
    expect(helps[at].stdout).toContain(`Usage: lotwise ${command}`);
  });
});
