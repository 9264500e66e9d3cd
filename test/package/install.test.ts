import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { execute, launch, scratchFolder } from "../support/commands.js";

async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await execute(program, args, { cwd });
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

async function packed() {
  const folder = scratchFolder();
  const name = (await succeed(".", "npm", "pack", "--silent", "--pack-destination", folder)).trim().split("\n").at(-1);
  return join(folder, name);
}

const PROGRAM = `
import * as library from "lotwise";
import * as sdk from "lotwise/bidder";

const { result } = await library.runAuction({ items: ["A"], bidders: [{ name: "Ann", valuation: { value: (lots) => 3 * lots.length } }] });
const objective: number = result.objective;
// @ts-expect-error: the types are real ones
const wrong = (): unknown => sdk.bid("link", { type: "additive" });
console.log(JSON.stringify({ objective, library: Object.keys(library), sdk: Object.keys(sdk), wrong: typeof wrong }));
`;

/** The TypeScript snippets of the manual that need no server. */
const snippets = (page) => [...readFileSync(page, "utf8").matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);

test.each([
  ["the packed tarball", packed],
  ["a git URL", async () => `git+${pathToFileURL(resolve("."))}`],
])("installed in an empty folder from %s, the commands, the pages and the typed library work", async (_, source) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  await succeed(folder, "npm", "install", "--prefer-offline", await source());
  const lotwise = join(folder, "node_modules/.bin/lotwise");
  const example = "node_modules/lotwise/examples/harbour-berths.json";
  expect(existsSync(join(folder, "node_modules/lotwise/test"))).toBe(false);
  for (const flags of [
    ["--solver", "highs"],
    ["--solver", "glpk"],
  ]) {
    expect(JSON.parse(await succeed(folder, lotwise, "run", example, "--json", ...flags)).objective).toBeCloseTo(
      991.3,
      1,
    );
  }
  await succeed(folder, lotwise, "simulate", example, "--trials", "5", "--html", "report.html");

  const server = launch(lotwise, ["serve", "--demo", "--port", "0"], { cwd: folder });
  const [, seat, origin] = await server.printed(/((http:\S+)\/bid\/\S+)\n.*Keep this link/s);
  const script = /assets\/bidder-[\w-]+\.js/.exec(await (await fetch(seat)).text())[0];
  expect((await fetch(`${origin}/${script}`)).status).toBe(200);

  const programs = [PROGRAM, ...snippets("docs/bots.md"), ...snippets("docs/simulator.md")];
  for (const [at, code] of programs.entries()) writeFileSync(join(folder, `program${at}.ts`), code);
  cpSync("examples", join(folder, "examples"), { recursive: true });
  const options = [
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "--types",
    "node",
    "--typeRoots",
    resolve("node_modules/@types"),
  ];
  await succeed(folder, resolve("node_modules/.bin/tsc"), ...options, ...programs.map((__, at) => `program${at}.ts`));
  const outputs = [];
  for (const at of programs.keys()) outputs.push(await succeed(folder, process.execPath, `program${at}.js`, seat));

  // A released export stays for good, so adding one should be a decision.
  expect(JSON.parse(outputs[0])).toMatchObject({
    objective: 3,
    sdk: ["LotwiseError", "bid", "submitOffer"],
    library:
      "LotwiseError classifyValuation compareMechanisms generateMarket paperExample readAuction roundings runAuction seededRandom simulate supportingPrices tryDeviations verifyTranscript".split(
        " ",
      ),
  });
});
