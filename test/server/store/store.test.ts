import { describe, expect, onTestFinished, test } from "vitest";
import { MemoryStore } from "../../../server/store/memory.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { scratchFolder } from "../../support/commands.js";
import { enrolledStore, newDatabase, withPostgres } from "../../support/postgres.js";

const summary = (id, more = {}) => ({
  ...{ id, name: id, createdAt: "", mechanism: "exact", phase: "lobby", itemCount: 1, seatCount: 0 },
  ...more,
});
const create = (store, id, more = {}, extras = {}) => store.append(id, { type: "created" }, summary(id, more), extras);
const idsOf = (summaries) => summaries.map(({ id }) => id);
const BYTES = Uint8Array.from({ length: 512 }, (_, at) => at % 256);

/** Each gives a function that opens the same, at first empty, place. */
const PLACES = {
  memory: async () => {
    const store = new MemoryStore();
    return async () => store;
  },
  SQLite: async () => {
    const folder = scratchFolder();
    return async () => {
      const store = new SqliteStore(folder);
      onTestFinished(() => store.close());
      return store;
    };
  },
  PostgreSQL: async () => {
    const url = await newDatabase();
    let opened = 0;
    return async () => (await enrolledStore(url, `server ${opened++}`)).store;
  },
};

describe.each(Object.keys(PLACES))("a store in %s", (kind) => {
  const it = (name, check) =>
    (kind === "PostgreSQL" ? withPostgres : test)(name, async () => {
      const open = await PLACES[kind]();
      await check(await open(), open);
    });

  it("keeps and settles entries in the order of the calls, and has them all after a close", async (store, open) => {
    const [ids, settled, writes] = [["a", "b", "c"], [], []];
    const entries = Array.from({ length: 300 }, (_, at) => ({ type: at % 4 ? "small" : "bulky", at }));
    for (const entry of entries) {
      const id = ids[entry.at % 3];
      const changed = entry.at < 3 || entry.at % 7 === 0 ? summary(id, { seatCount: entry.at }) : undefined;
      writes.push(store.append(id, entry, changed).then(() => settled.push(entry)));
      if (entry.at % 50 === 49) await new Promise(setImmediate);
    }
    await Promise.all([store.close(), ...writes]);
    expect(settled).toEqual(entries);
    const again = await open();
    expect(await again.read("b")).toEqual(entries.filter(({ at }) => at % 3 === 1));
    expect(await again.read("a", ["bulky", "other"])).toEqual(entries.filter(({ at }) => at % 3 === 0 && at % 4));
    expect(await again.list()).toEqual([
      summary("c", { seatCount: 287 }),
      summary("b", { seatCount: 280 }),
      summary("a", { seatCount: 294 }),
    ]);
  });

  it("gives back any text and number as it was, with keys in their order", async (store) => {
    const text = `'); DROP TABLE x; -- $1 "q" \\ \0 \ud800 {a,b} NULL 日本語 🎈`;
    const entry = { type: "created", z: text, a: [0.1 + 0.2, 1e-300, 1e21, null], long: "x".repeat(5_000_000) };
    await Promise.all([store.append("a", entry, summary("a", { name: text })), store.append("a", { type: "NULL" })]);
    expect(JSON.stringify(await store.read("a")) === JSON.stringify([entry, { type: "NULL" }])).toBe(true);
    expect((await store.list())[0].name).toBe(text);
    for (const id of ["b", "", "' OR ''='", "\0"])
      expect([await store.read(id), await store.photo(id, id)]).toEqual([[], undefined]);
  });

  it("selects the unfinished auctions, and the runs of a series", async (store) => {
    await create(store, "a");
    await create(store, "b", { phase: "cancelled" });
    await create(store, "c", { series: "a", phase: "drawing" });
    await create(store, "d", { series: "b" });
    await store.append("a", { type: "finished" }, summary("a", { phase: "finished" }));
    expect(idsOf(await store.list("unfinished"))).toEqual(["d", "c"]);
    expect(idsOf(await store.list({ series: "a" }))).toEqual(["c", "a"]);
  });

  it("pages without a gap or a repeat, while auctions come and go", async (store) => {
    expect(await store.page(2)).toEqual({ auctions: [], next: null });
    await Promise.all([..."fbdace"].map((id) => create(store, id)));
    const first = await store.page(2);
    await Promise.all([create(store, "new"), store.erase("c")]);
    const second = await store.page(2, first.next);
    const third = await store.page(2, second.next);
    expect([first, second, third].map(({ auctions }) => idsOf(auctions).join(""))).toEqual(["ec", "ad", "bf"]);
    expect(third.next).toBeNull();
  });

  it("starts a new auction with another's photos, and erases one with all its earlier writes", async (store) => {
    await Promise.all([
      create(store, "a"),
      store.putPhoto("a", "kept", BYTES),
      store.putPhoto("a", "dropped", BYTES),
      store.putPhoto("a", "dropped", null),
      create(store, "b", {}, { photosFrom: "a" }),
      store.append("b", { type: "seats" }, summary("b"), {}),
      store.append("a", { type: "last" }),
      store.erase("a"),
    ]);
    expect([await store.read("a"), await store.photo("a", "kept"), idsOf(await store.list())]).toEqual([
      [],
      undefined,
      ["b"],
    ]);
    expect([await store.photo("b", "kept"), await store.photo("b", "dropped")]).toEqual([BYTES, undefined]);
    expect(store.healthy).toBe(true);
  });

  it("saves what is written while an auction is being erased", async (store) => {
    await Promise.all([..."abc"].map((id) => create(store, id)));
    let erased = false;
    const erasing = Promise.all([store.erase("a"), store.erase("b")]).then(() => {
      erased = true;
    });
    let count = 1;
    for (; !erased; count++) await store.append("c", { type: "more" });
    await erasing;
    expect([(await store.read("c")).length, idsOf(await store.list())]).toEqual([count, ["c"]]);
  });
});
