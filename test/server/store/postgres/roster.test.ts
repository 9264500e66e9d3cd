import { expect } from "vitest";
import { enrolledStore, newDatabase, postgres, sql, withPostgres } from "../../../support/postgres.js";

const LOBBY = { phase: "lobby" };
const typesIn = async (store, id) => (await store.read(id)).map(({ type }) => type);

withPostgres("the journal refuses every write but the owner's, and hers once her lease is struck off", async () => {
  const url = await newDatabase();
  const [old, next] = [await enrolledStore(url, "old", 0), await enrolledStore(url, "next")];
  const expectFenced = async ({ store }) => {
    for (const write of [
      () => store.append("a", { type: "intruding" }),
      () => store.append("a", { type: "intruding" }, { phase: "cancelled" }),
      () => store.putPhoto("a", "p", null),
      () => store.putPhoto("a", "q", new Uint8Array(1)),
      () => store.erase("a"),
    ])
      await expect(write()).rejects.toThrow(/does not own the auction/);
  };
  await old.store.append("a", { type: "first" }, LOBBY);
  await old.store.putPhoto("a", "p", new Uint8Array(1));
  await expectFenced(next);
  expect(await next.roster.claim("next", "a")).toBe(false);

  expect(await next.roster.renew("next", 600, false)).toHaveLength(2);
  expect(await next.roster.renew("next", 600, true)).toMatchObject([{ id: "next" }]);
  expect(await old.roster.renew("old", 600, true)).toMatchObject([{ id: "next" }]);
  await expectFenced(old);
  await expect(old.store.append("b", { type: "first" }, LOBBY)).rejects.toThrow(/does not own/);
  expect([await old.roster.claim("old", "a"), await next.roster.claim("next", "a")]).toEqual([false, true]);
  await expectFenced(old);
  await next.store.append("a", { type: "second" });
  expect(await typesIn(old.store, "a")).toEqual(["first", "second"]);
  expect(await sql(url, "SELECT a.id, unfinished, p.id AS photo FROM lotwise_auctions a, lotwise_photos p")).toEqual([
    { id: "a", unfinished: true, photo: "p" },
  ]);
});

withPostgres("racing servers get each auction once, and read all that its old owner was told is saved", async () => {
  const url = await newDatabase();
  const old = await enrolledStore(url, "old");
  const rivals = await Promise.all(["x", "y", "z"].map(async (id) => ({ id, ...(await enrolledStore(url, id)) })));
  const ids = Array.from({ length: 60 }, (_, at) => `a${at}`);
  await Promise.all(ids.map((id) => old.store.append(id, { type: "first" }, LOBBY)));
  const writing = ids.map(async (id) => {
    for (let saved = 1; ; saved++)
      if (await old.store.append(id, { type: "more" }).catch(() => true)) return [[id, saved]];
  });
  await old.roster.strikeOff(["old"]);
  const seen = [];
  const take = async ({ id, roster, store }) => {
    const single = ids.map(async (auction) => ((await roster.claim(id, auction)) ? [auction] : []));
    for (const auction of (await Promise.all([...single, roster.claimShare(id, 3)])).flat())
      seen.push([auction, (await store.read(auction)).length]);
  };
  await Promise.all(rivals.map(take));
  const saved = (await Promise.all(writing)).flat();
  // A claim passes over an auction that is being written to.
  await take(rivals[0]);
  expect(seen.sort()).toEqual(saved.sort());
});

withPostgres("after a write of unknown fate, no later one is made", async () => {
  const { store, failures } = await enrolledStore(await newDatabase(), "only");
  await store.append("a", { type: "first" }, LOBBY);
  await (await postgres()).stop();
  await expect(store.append("a", { type: "doubtful" })).rejects.toThrow(/may not have been saved/);
  await postgres();
  await expect(store.append("a", { type: "later" })).rejects.toMatchObject({ code: "storage-failed" });
  expect([await typesIn(store, "a"), store.healthy, failures.length]).toEqual([["first"], false, 1]);
});
