import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verifyTranscript } from "../../../server/index.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { scratchFolder } from "../../support/commands.js";
import { CLUB, handleOn, serverForTest } from "../../support/live.js";
import { newDatabase, serversOn, sql, withPostgres } from "../../support/postgres.js";

const FOLDER = "test/fixtures/format-2";
const sample = (name) => JSON.parse(readFileSync(`${FOLDER}/${name}.json`, "utf8"));

test.each(["lottery", "allocate", "core", "branches", "gap"])(
  "the %s transcript of version 2 verifies",
  async (name) => {
    const { transcript, receipts } = sample(name);
    expect((await verifyTranscript(transcript, receipts)).result).toEqual(transcript.result);
  },
);

async function expectWhole(server) {
  const { finished, result, open, photo } = sample("auctions");
  expect(await handleOn(server, CLUB, finished).finished()).toEqual(result);
  expect((await fetch(server.origin + photoPath(open.id, photo))).headers.get("content-type")).toBe("image/png");
  const sale = handleOn(server, CLUB, open);
  await sale.host("POST", "/start");
  expect((await sale.finished()).bidders.map(({ owes }) => owes)).toEqual([166.27, 0]);
}

test("a SQLite database of version 2 opens whole: a result stands, and a sale goes on from its lodged bids", async () => {
  const data = scratchFolder();
  cpSync(`${FOLDER}/lotwise.db`, join(data, "lotwise.db"));
  await expectWhole(await serverForTest({ store: new SqliteStore(data) }));
});

withPostgres("so does its copy in the first schema for PostgreSQL", async () => {
  const url = await newDatabase();
  await sql(url, readFileSync(`${FOLDER}/postgres.sql`, "utf8"));
  const [server] = await serversOn(url, 1);
  await expectWhole(server);
});
