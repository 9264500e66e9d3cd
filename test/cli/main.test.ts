import { expect, test } from "vitest";
import { marketOf } from "../support/arbitraries.js";
import { HARBOUR_FILE, lotwise, scratchFile } from "../support/commands.js";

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
  [() => ["serve", "--data", "d", "--database", "postgres://h/d"], /either --data or --database/],
  [() => ["serve", "--data", "postgres://ann:secret@h/d"], /^lotwise: --data takes a SQLite folder[^@]*$/],
  [() => ["serve", "--database", "mysql://ann:secret@h/d"], /must look like postgres:(?!.*secret)/],
  [() => ["serve", "--lease-seconds", "3"], /for servers that share a --database/],
  [() => ["serve", "--trust-proxy", "10.0.0.0/33"], /must be an IP address, or a range/],
  [() => ["copy", "--data", "examples", "--database", "postgres://h/d"], /there is no database at/],
  [() => ["verify", HARBOUR_FILE], /not a Lotwise transcript/],
  [() => ["bot", "not-a-link", "examples/valuation.json"], /link is incomplete/],
])("bad use %# fails with its cause and no stack trace", async (args, cause) => {
  const { status, stdout, stderr } = await lotwise(...args());
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/\n\s+at |unforeseen/);
});

test("every command has its help", async () => {
  const commands = ["serve", "backup", "copy", "run", "bot", "verify", "simulate", "generate", "check"];
  const [all, ...helps] = await Promise.all([
    lotwise("--help"),
    ...commands.map((command) => lotwise(command, "--help")),
  ]);
  commands.forEach((command, at) => {
    expect(all.stdout).toContain(`\n  ${command} `);
    expect(helps[at].stdout).toContain(`Usage: lotwise ${command}`);
  });
});
