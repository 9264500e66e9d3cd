import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { describe, expect, test } from "vitest";
import { MIGRATIONS, migrate } from "../../../server/store/migrations.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { scratchFolder } from "../../support/commands.js";
import { HARBOUR, handleOn, serverForTest } from "../../support/live.js";

describe("the database", () => {
  test("is migrated step by step, and a failed step leaves it as it was", () => {
    const database = new Database(join(scratchFolder(), "test.db"));
    migrate(database);
    database.exec("INSERT INTO auctions (id, summary) VALUES ('a', '{}')");
    const step = "ALTER TABLE auctions ADD COLUMN note TEXT DEFAULT 'none'";
    expect(() => migrate(database, [...MIGRATIONS, `${step}; NONSENSE`])).toThrow(/syntax/);
    migrate(database, [...MIGRATIONS, step]);
    expect(database.prepare("SELECT id, note FROM auctions").all()).toEqual([{ id: "a", note: "none" }]);
    expect(() => migrate(database)).toThrow(
      `schema version ${MIGRATIONS.length + 1}, and this Lotwise knows up to ${MIGRATIONS.length}`,
    );
  });

  test("of schema version 1 opens whole: results stand, and an unfinished auction goes on", async () => {
    const data = scratchFolder();
    cpSync("test/fixtures/format-1/lotwise.db", join(data, "lotwise.db"));
    const { finished, unfinished } = JSON.parse(readFileSync("test/fixtures/format-1/auctions.json", "utf8"));
    const server = await serverForTest({ store: new SqliteStore(data) });
    for (const { created, result } of finished)
      expect(await handleOn(server, HARBOUR, created).finished()).toEqual(result);
    const auction = handleOn(server, HARBOUR, unfinished);
    await auction.expectUndisturbed(auction.others());
  });

  test("keeps every table and row from version 1 to 2, and a Lotwise that knows only version 1 then refuses it", () => {
    const file = join(scratchFolder(), "lotwise.db");
    cpSync("test/fixtures/format-1/lotwise.db", file);
    const database = new Database(file);
    const contents = () =>
      ["sqlite_master WHERE tbl_name <> 'photos' AND name NOT GLOB 'auctions_*'", "auctions", "journal"].map((table) =>
        database.prepare(`SELECT * FROM ${table}`).all(),
      );
    const before = contents();
    migrate(database, MIGRATIONS.slice(0, 2));
    expect(contents()).toEqual(before);
    expect(() => migrate(database, MIGRATIONS.slice(0, 1))).toThrow(/schema version 2, and this Lotwise knows up to 1/);
  });
});
