import { expect, test } from "vitest";
import { summaryIn, summaryText } from "../../../../server/store/postgres/summaries.js";
import { JOURNAL_FORMAT } from "../../../../server/store/store.js";
import { OPERATOR } from "../../../support/commands.js";
import { call } from "../../../support/live.js";
import { enrolledStore, newDatabase, serversOn, sql, withPostgres } from "../../../support/postgres.js";

const summary = (id, phase = "lobby") => ({
  ...{ id, name: id, createdAt: "", mechanism: "exact", phase, itemCount: 1, seatCount: 0 },
});
const ENTRY = { type: "any" };
const NEW = { format: JOURNAL_FORMAT };

/** What a server of schema 1 does to enrol, and to take the auctions that meet a condition. */
const enrolOld = (url) => sql(url, "INSERT INTO lotwise_servers VALUES ('old', '', '', '', now() + interval '1 hour')");
const claimAsOld = (url, which) => sql(url, `UPDATE lotwise_auctions SET owner = 'old' WHERE ${which}`);
const column = async (url, name) =>
  Object.fromEntries((await sql(url, `SELECT id, ${name} FROM lotwise_auctions`)).map((row) => [row.id, row[name]]));

withPostgres("a format is set with the first entry or raised with any, and never goes down", async () => {
  const url = await newDatabase();
  const { store } = await enrolledStore(url, "new");
  await Promise.all([
    ...["plain", "bare", "listed"].map((id) => store.append(id, ENTRY, summary(id))),
    store.append("born", ENTRY, summary("born"), NEW),
    store.append("batched", ENTRY, summary("batched")),
    store.append("batched", ENTRY, undefined, NEW),
    store.append("batched", ENTRY, summary("batched")),
  ]);
  await store.append("bare", ENTRY, undefined, NEW);
  await store.append("listed", ENTRY, summary("listed", "bidding"), NEW);
  await store.append("bare", ENTRY, undefined, { format: 2 });
  await store.append("listed", ENTRY, summary("listed", "drawing"));
  await store.append("born", ENTRY, summary("born", "finished"));
  expect(await column(url, "format")).toEqual({ plain: 2, bare: 3, listed: 3, born: 3, batched: 3 });
  expect((await store.list("unfinished")).map(({ id }) => id)).toEqual(["batched", "listed", "bare", "plain"]);
  expect(await store.read("bare")).toHaveLength(3);
});

withPostgres("a server of schema 1 gets no auction of a later format, and all the others", async () => {
  const url = await newDatabase();
  const { store, roster } = await enrolledStore(url, "new");
  await store.append("plain", ENTRY, summary("plain"));
  await store.append("open", ENTRY, summary("open"), NEW);
  await store.append("over", ENTRY, summary("over", "finished"), NEW);
  await Promise.all([roster.strikeOff(["new"]), enrolOld(url)]);
  expect(await column(url, "unfinished")).toEqual({ plain: true, open: false, over: false });
  await claimAsOld(url, "true");
  expect(await column(url, "owner")).toEqual({ plain: "old", open: "new", over: "new" });

  const next = await enrolledStore(url, "next");
  await claimAsOld(url, "true");
  expect(await column(url, "owner")).toEqual({ plain: "old", open: "new", over: "next" });
  expect(await next.roster.claimShare("next", 1)).toEqual(["open"]);
});

withPostgres("this release lists an auction of a later format, leaves it alone, and says what it needs", async () => {
  const url = await newDatabase();
  const { store, roster } = await enrolledStore(url, "later");
  await store.append("a", ENTRY, summary("a", "haggling"), { format: JOURNAL_FORMAT + 1 });
  await roster.strikeOff(["later"]);
  const [server] = await serversOn(url, 1);
  for (const method of ["GET", "DELETE"]) {
    const { status, json } = await call(server, OPERATOR, method, "/auctions/a");
    expect([status, json.error.message]).toEqual([503, expect.stringMatching(/needs a later Lotwise/)]);
  }
  expect((await call(server, OPERATOR, "GET", "/auctions")).json.auctions).toEqual([summary("a", "bidding")]);
  expect([await column(url, "owner"), await store.read("a")]).toEqual([{ a: "later" }, [ENTRY]]);
});

test("a summary is read in full by a release that knows its values, and by its stand-in otherwise", () => {
  expect(JSON.parse(summaryText(summary("a")))).toEqual(summary("a"));
  const unknown = { ...summary("a", "haggling"), mechanism: "barter" };
  expect(JSON.parse(summaryText(unknown))).toEqual({ ...summary("a", "bidding"), later: unknown });
  expect(summaryIn(summaryText(unknown))).toEqual(summary("a", "bidding"));
  expect(summaryIn(JSON.stringify({ ...summary("a", "bidding"), later: summary("a") }))).toEqual(summary("a"));
});
