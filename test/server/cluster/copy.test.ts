import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { BIN, execute, jsonOf, lotwise, OPERATOR, scratchFolder } from "../../support/commands.js";
import { CLUB, call, HARBOUR, handleOn, openAuction, openSale, serverForTest } from "../../support/live.js";
import { newDatabase, PASSWORD, serversOn, sql, withPostgres } from "../../support/postgres.js";

withPostgres("a folder of version 1 is copied whole, once, and stays as it was", async () => {
  const [data, url] = [scratchFolder(), await newDatabase()];
  cpSync("test/fixtures/format-1/lotwise.db", join(data, "lotwise.db"));
  const { finished, unfinished } = JSON.parse(readFileSync("test/fixtures/format-1/auctions.json", "utf8"));
  const { stdout } = await lotwise("copy", "--data", data, "--database", url);
  expect(stdout).toMatch(`Copied ${finished.length + 1} auctions and 0 photos to postgres://lotwise@`);
  expect(stdout).not.toContain(PASSWORD);
  expect(readFileSync(join(data, "lotwise.db")).equals(readFileSync("test/fixtures/format-1/lotwise.db"))).toBe(true);
  expect((await lotwise("copy", "--data", data, "--database", url)).stderr).toMatch(/already, so nothing was copied/);

  const env = { ...process.env, LOTWISE_DATABASE_URL: url };
  expect((await execute(process.execPath, [BIN, "backup", "b.db"], { env, cwd: data })).stderr).toMatch(/pg_dump/);

  const [one, two] = await serversOn(url, 2);
  for (const { created, result } of finished) expect(await handleOn(one, HARBOUR, created).finished()).toEqual(result);
  const auction = handleOn(two, HARBOUR, unfinished);
  await auction.expectUndisturbed(auction.others());
});

withPostgres("links, join codes, photos, lodged bids and the list outlive the copy", async () => {
  const [data, url] = [scratchFolder(), await newDatabase()];
  const old = await serverForTest({ store: new SqliteStore(data), operatorToken: OPERATOR });
  const done = await openAuction(old, HARBOUR, {}, [0, 1, 2, 3, 4]);
  await done.finished();
  const sale = await openSale(old);
  const { photo } = (await sale.host("POST", "/lots/0/photo", "GIF89a and so on")).json;
  for (const seat of [0, 1]) await sale.lodge(seat);
  const { joinCode } = await sale.until();
  const seenOn = (server) =>
    Promise.all([
      call(server, OPERATOR, "GET", "/auctions"),
      call(server, done.tokens.host, "GET", `/auctions/${done.id}/transcript`),
      call(server, "", "POST", "/join-code", { code: joinCode }),
      fetch(server.origin + photoPath(sale.id, photo)).then((response) => response.text()),
    ]);
  const before = await seenOn(old);
  expect((await lotwise("copy", "--data", data, "--database", url)).stderr).toMatch(/is using it. Stop it first/);
  await old.close();
  expect(await jsonOf("copy", "--data", data, "--database", url)).toMatchObject({ auctions: 2, photos: 1 });
  expect(await sql(url, "SELECT id FROM lotwise_auctions WHERE unfinished OR unfinished_later")).toEqual([
    { id: sale.id },
  ]);

  const servers = await serversOn(url, 2);
  for (const server of servers) expect(await seenOn(server)).toEqual(before);
  const again = handleOn(servers[0], CLUB, sale);
  await again.host("POST", "/start");
  expect((await again.finished()).bidders[0]).toMatchObject({ items: ["Bike", "Oars, pair"], owes: 166.27 });
});

withPostgres("each auction keeps the journal format that it needs", async () => {
  const [data, url] = [scratchFolder(), await newDatabase()];
  const store = new SqliteStore(data);
  for (const [id, ...formats] of [["a"], ["b", 3, 2]]) {
    const summary = { id, name: id, createdAt: "", mechanism: "exact", phase: "bidding", itemCount: 1, seatCount: 0 };
    await store.append(id, { type: "created" }, summary);
    for (const format of formats) await store.append(id, { type: "more" }, undefined, { format });
  }
  await store.close();
  await jsonOf("copy", "--data", data, "--database", url);
  expect(await sql(url, "SELECT format, unfinished FROM lotwise_auctions ORDER BY id")).toEqual([
    { format: 2, unfinished: true },
    { format: 3, unfinished: false },
  ]);
});
