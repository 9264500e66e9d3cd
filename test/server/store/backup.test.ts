import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { BIN, execute, lotwise, scratchFolder, serveProcess } from "../../support/commands.js";
import { HARBOUR, handleOn, openAuction, serverForTest } from "../../support/live.js";

const rows = (file, query) => new Database(file).prepare(query).all();

function firstFormat() {
  const data = scratchFolder();
  cpSync("test/fixtures/format-1/lotwise.db", join(data, "lotwise.db"));
  return data;
}

test("a backup ends though the writes never pause, and holds all that was saved before it, with no gap", async () => {
  const [data, copy] = [scratchFolder(), join(scratchFolder(), "it's a copy.db")];
  const store = new SqliteStore(data);
  onTestFinished(() => store.close());
  let written = 0;
  const write = () => store.append("a", { type: "note", at: written++, text: "x".repeat(2000) }, {});
  await Promise.all(Array.from({ length: 2000 }, write));
  let ended = false;
  const backup = lotwise("backup", copy, "--data", data, "--json").finally(() => {
    ended = true;
  });
  while (!ended) await write();

  expect(JSON.parse((await backup).stdout)).toEqual({ file: copy, auctions: 1, bytes: statSync(copy).size });
  expect(statSync(copy).mode & 0o777).toBe(0o600);
  const kept = rows(copy, "SELECT entry ->> 'at' AS at FROM journal ORDER BY position").map(({ at }) => at);
  expect(kept.length).toBeGreaterThanOrEqual(2000);
  expect(kept).toEqual([...kept.keys()]);
});

test("a server started on the backup finishes the auction that was open", async () => {
  const [data, restored] = [scratchFolder(), scratchFolder()];
  const auction = await openAuction(await serveProcess(data), HARBOUR, {}, [4]);
  expect((await lotwise("backup", join(restored, "lotwise.db"), "--data", data)).stdout).toMatch(/^Saved 1 auction to/);
  expect(readdirSync(restored)).toEqual(["lotwise.db"]);
  const again = handleOn(await serverForTest({ store: new SqliteStore(restored) }), HARBOUR, auction);
  await again.expectUndisturbed(again.others());
});

test("a backup migrates neither the database nor the copy, so it can come before an upgrade", async () => {
  const [data, copy] = [firstFormat(), join(scratchFolder(), "copy.db")];
  expect(await lotwise("backup", copy, "--data", data)).toMatchObject({ status: 0 });
  const source = join(data, "lotwise.db");
  for (const file of [source, copy]) expect(rows(file, "PRAGMA user_version")).toEqual([{ user_version: 1 }]);
  expect(rows(copy, "SELECT * FROM journal")).toEqual(rows(source, "SELECT * FROM journal"));
});

test.each([
  ["no database", {}, "copy.db", /there is no database at .*--data/],
  ["a file of another kind", { "lotwise.db": "notes".repeat(300) }, "copy.db", /cannot back up .* not a database/],
  ["an empty file", { "lotwise.db": "" }, "copy.db", /not a Lotwise database/],
  ["the database as the copy", { "lotwise.db": "kept" }, "lotwise.db", /exists already/],
  ["the name of the database's log", { "lotwise.db": "kept" }, "lotwise.db-wal", /keeps names that end in -wal/],
  ["a leftover log", { "lotwise.db": "kept", "copy.db-wal": "old" }, "copy.db", /belongs to another database/],
  ["a missing folder", { "lotwise.db": "kept" }, "absent/copy.db", /no such file or folder/],
])("a backup with %s is refused, and changes nothing", async (_, files, target, message) => {
  const data = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(data, name), text);
  expect(await lotwise("backup", join(data, target), "--data", data)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(Object.fromEntries(readdirSync(data).map((name) => [name, readFileSync(join(data, name), "utf8")]))).toEqual(
    files,
  );
});

test("a backup that runs out of room leaves no file", async () => {
  const folder = scratchFolder();
  const command = [process.execPath, BIN, "backup", join(folder, "copy.db"), "--data", firstFormat()];
  expect(await execute("bash", ["-c", 'ulimit -f 40; exec "$@"', "bash", ...command])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cannot back up .*disk/),
  });
  expect(readdirSync(folder)).toEqual([]);
});
