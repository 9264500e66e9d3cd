import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../../../server/index.js";
import { backUp } from "../../../server/store/backup.js";
import { FolderReader } from "../../../server/store/folder-reader.js";
import { MIGRATIONS, migrate } from "../../../server/store/migrations.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { scratchFolder } from "../../support/commands.js";

const markOf = (id) => `<secret of ${id}>`;
const summary = (id, name = markOf(id)) => ({
  ...{ id, name, createdAt: "", mechanism: "exact", phase: "lobby", itemCount: 1, seatCount: 0 },
});
const hasTrace = (data, id) =>
  readdirSync(data)
    .filter((file) => /\.db(-wal)?$/.test(file))
    .some((file) => readFileSync(join(data, file)).includes(markOf(id)));

function open(data = scratchFolder()) {
  const warnings = [];
  const store = new SqliteStore(data, (warning) => warnings.push(warning));
  onTestFinished(() => store.close());
  return { data, store, warnings };
}

const create = (store, id) => store.append(id, { type: "created", text: markOf(id) }, summary(id));

test("interleaved auctions leave no trace, though SQLite has moved their rows, and the others stay whole", async () => {
  const { data, store, warnings } = open();
  const random = seededRandom(1, "erasing");
  const journals = new Map(Array.from({ length: 40 }, (_, at) => [`a${at}`, []]));
  const anyAuction = () => [...journals.keys()][Math.floor(random() * journals.size)];
  const textOf = (id) => markOf(id).repeat(1 + 400 * random() ** 4);
  let photos = 0;
  const write = (id = anyAuction()) => {
    const entry = { type: "any", text: textOf(id) };
    journals.get(id).push(entry);
    return Promise.all([
      store.append(id, entry, summary(id, textOf(id))),
      random() < 0.1 && store.putPhoto(id, String(photos++), Buffer.from(textOf(id))),
      random() < 0.1 && store.putPhoto(id, String(Math.floor(random() * photos)), null),
    ]);
  };
  await Promise.all(Array.from({ length: 3000 }, () => write()));
  while (journals.size > 10) {
    const id = anyAuction();
    expect(hasTrace(data, id)).toBe(true);
    journals.delete(id);
    let [erased, saved] = [false, 0];
    const erasing = store.erase(id).then(() => {
      erased = true;
    });
    for (; !erased; saved++) await write();
    await erasing;
    expect([id, hasTrace(data, id), saved > 3]).toEqual([id, false, true]);
  }
  for (const [id, entries] of journals) expect(await store.read(id)).toEqual(entries);
  expect([store.database.prepare("PRAGMA integrity_check").raw().all(), warnings]).toEqual([[["ok"]], []]);
});

test("an erasure that a crash cuts short hides the auction from every reader, and ends at the next start", async () => {
  const { data, store } = open();
  await Promise.all([create(store, "gone"), create(store, "kept"), store.putPhoto("gone", "p", Buffer.from("photo"))]);
  await store.close();
  const outsider = new Database(join(data, "lotwise.db"));
  outsider.exec("INSERT INTO erasures VALUES ('gone')");
  outsider.close();

  const reader = new FolderReader(data);
  expect([...reader.auctions()].map(({ summary }) => summary.id)).toEqual(["kept"]);
  reader.close();
  expect(backUp(data, join(scratchFolder(), "copy.db")).auctions).toBe(1);
  const { store: again } = open(data);
  const lists = [again.list(), again.list("unfinished"), again.list({ series: "gone" })];
  expect(await Promise.all([...lists, again.read("gone"), again.photo("gone", "p")])).toEqual([
    ...[[summary("kept")], [summary("kept")], []],
    ...[[], undefined],
  ]);
  await again.close();
  expect([hasTrace(data, "gone"), hasTrace(data, "kept")]).toEqual([false, true]);
});

test("what version 2 left in free pages is gone too", async () => {
  const data = scratchFolder();
  const old = new Database(join(data, "lotwise.db"));
  migrate(old, MIGRATIONS.slice(0, 2));
  old.prepare("INSERT INTO auctions (id, summary) VALUES ('a', ?)").run([JSON.stringify(summary("a"))]);
  old.prepare("INSERT INTO photos VALUES ('a', 'replaced', ?)").run([markOf("a").repeat(10_000)]);
  old.exec("DELETE FROM photos");
  old.close();
  const { store, warnings } = open(data);
  await store.erase("a");
  expect([hasTrace(data, "a"), warnings]).toEqual([false, []]);
});

test("a reader that keeps the log from being emptied is warned of, and the next erasure makes up for it", async () => {
  const { data, store, warnings } = open();
  await Promise.all([create(store, "a"), create(store, "b")]);
  const outsider = new Database(join(data, "lotwise.db"));
  onTestFinished(() => outsider.close());
  outsider.exec("BEGIN; CREATE TEMP TABLE seen AS SELECT * FROM journal");
  await store.erase("a");
  expect(warnings).toEqual([expect.stringMatching(/^Auction a is deleted, but traces .* another program/)]);
  outsider.exec("ROLLBACK");
  await store.erase("b");
  expect([hasTrace(data, "a"), hasTrace(data, "b"), warnings.length]).toEqual([false, false, 1]);
});

test("a file with auto_vacuum is not scrubbed, but written anew at the next start", async () => {
  const { data, store, warnings } = open();
  await Promise.all([create(store, "a"), create(store, "b")]);
  store.database.exec("PRAGMA auto_vacuum = FULL; VACUUM");
  await store.erase("a");
  await store.close();
  expect(warnings).toEqual([expect.stringMatching(/must be written anew/)]);
  const copy = scratchFolder();
  cpSync(join(data, "lotwise.db"), join(copy, "lotwise.db"));
  const again = open(copy);
  await again.store.close();
  expect([hasTrace(copy, "a"), hasTrace(copy, "b"), again.warnings]).toEqual([false, true, []]);
});
