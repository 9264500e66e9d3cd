import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verifyTranscript } from "../../../server/index.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { scratchFolder } from "../../support/commands.js";
import { CLUB, handleOn, serverForTest } from "../../support/live.js";
import { newDatabase, serversOn, sql, withPostgres } from "../../support/postgres.js";

const pathOf = (version, name) => `test/fixtures/format-${version}/${name}`;
const sample = (version, name) => JSON.parse(readFileSync(pathOf(version, `${name}.json`), "utf8"));

test.each([
  ...["lottery", "allocate", "core", "branches", "gap"].map((name) => [name, 2]),
  ...["lottery", "core", "accepted", "sealed", "tender"].map((name) => [name, 3]),
])("the %s transcript of version %i verifies", async (name, version) => {
  const { transcript, receipts } = sample(version, name);
  expect((await verifyTranscript(transcript, receipts)).result).toEqual(transcript.result);
});

async function expectWhole(server, version) {
  const { finished, result, open, photo, tender } = sample(version, "auctions");
  expect(await handleOn(server, CLUB, finished).finished()).toEqual(result);
  expect((await fetch(server.origin + photoPath(open.id, photo))).headers.get("content-type")).toBe("image/png");
  const sale = handleOn(server, CLUB, open);
  await sale.host("POST", "/start");
  expect((await sale.finished()).bidders.map(({ owes }) => owes)).toEqual([166.27, 0]);
  if (!tender) return;
  const review = handleOn(server, {}, tender);
  await review.until(({ hold }) => hold?.kind === "review");
  expect((await review.host("POST", "/proposal", {})).json.cost).toBe(3790);
}

for (const version of [2, 3]) {
  test(`a SQLite database of version ${version} opens whole: a result stands, and what was open goes on`, async () => {
    const data = scratchFolder();
    cpSync(pathOf(version, "lotwise.db"), join(data, "lotwise.db"));
    await expectWhole(await serverForTest({ store: new SqliteStore(data) }), version);
  });

  withPostgres(`so does its copy in schema ${version - 1} for PostgreSQL`, async () => {
    const url = await newDatabase();
    await sql(url, readFileSync(pathOf(version, "postgres.sql"), "utf8"));
    const [server] = await serversOn(url, 1);
    await expectWhole(server, version);
  });
}
