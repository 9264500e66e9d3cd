import { expect, test } from "vitest";
import { BIN, execute, HARBOUR_FILE, scratchFile } from "../support/commands.js";

test("a run among bots loads neither pg nor prom-client", async () => {
  const spy = scratchFile("spy.cjs", 'process.on("exit", () => console.error(Object.keys(require.cache).join()))');
  const loadedBy = async (...args) => (await execute(process.execPath, ["--require", spy, BIN, ...args])).stderr;
  const heavy = /node_modules.(pg|prom-client)\b/;
  expect(await loadedBy("copy", "--data", "examples", "--database", "postgres://h/d")).toMatch(heavy);
  expect(await loadedBy("run", HARBOUR_FILE)).not.toMatch(heavy);
});
