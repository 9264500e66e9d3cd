import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { backUp } from "../../../server/store/backup.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { LIMITS } from "../../../shared/basics/limits.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { scratchFolder } from "../../support/commands.js";
import { call, openSale, serverForTest } from "../../support/live.js";

const PNG = Buffer.concat([readFileSync("docs/screenshot.png").subarray(0, 20_000), Buffer.from("mark of the photo")]);

function upload({ origin }, { id, tokens }, lot, body, type = "text/html") {
  const headers = { authorization: `Bearer ${tokens.host}`, "content-type": type, connection: "close" };
  return fetch(`${origin}/api/v1/auctions/${id}/lots/${lot}/photo`, { method: "POST", headers, body });
}

test("a photo is judged by its content, served only as an image, and follows its lot", async () => {
  const server = await serverForTest();
  const sale = await openSale(server);
  for (const body of ['<svg xmlns="http://www.w3.org/2000/svg"/>', "<html>", ""])
    expect(await (await upload(server, sale, 0, body, "image/png")).text()).toMatch(/not a JPEG/);
  expect((await upload(server, sale, 0, Buffer.concat([PNG], LIMITS.photoBytes + 1))).status).toBe(413);
  expect((await upload(server, sale, 3, PNG)).status).toBe(404);

  const bidder = await sale.enter(sale.seats[0].token);
  await bidder.next("auction");
  const { photo } = await (await upload(server, sale, 0, PNG)).json();
  expect((await bidder.next("auction")).auction.items[0].photo).toBe(photo);
  const get = () => fetch(server.origin + photoPath(sale.id, photo));
  const served = await get();
  expect(Object.fromEntries(served.headers)).toMatchObject({
    "content-type": "image/png",
    "x-content-type-options": "nosniff",
    "content-security-policy": expect.stringMatching(/default-src 'none'.*sandbox/),
  });
  expect(PNG.equals(Buffer.from(await served.arrayBuffer()))).toBe(true);

  await sale.host("POST", "/lots", { items: [{ name: "Bike" }, { name: "Tandem", was: "Bike" }] });
  expect((await bidder.next("auction")).auction.items.map((item) => item.photo)).toEqual([undefined, photo]);
  await sale.host("POST", "/lots", { items: [{ name: "Bike" }] });
  expect((await get()).status).toBe(404);
});

test("photos go into reruns and backups, and deleting leaves no trace of them or of the bids", async () => {
  const [data, copy] = [scratchFolder(), join(scratchFolder(), "copy")];
  const warnings = [];
  const server = await serverForTest({ store: new SqliteStore(data, (warning) => warnings.push(warning)) });
  const sale = await openSale(server);
  const { photo } = await (await upload(server, sale, 0, PNG)).json();
  await sale.lodge(0, { type: "additive", values: { Bike: 31337.77 } }, { keep: true });
  await sale.host("POST", "/start");
  await sale.finished();
  const again = await sale.rerun({ mechanism: "exact" });
  await again.host("POST", "/start");

  mkdirSync(copy);
  backUp(data, join(copy, "lotwise.db"));
  const restored = await serverForTest({ store: new SqliteStore(copy) });
  const statusAt = async ({ origin }, { id }) => (await fetch(origin + photoPath(id, photo))).status;
  expect(await statusAt(restored, sale)).toBe(200);

  const traces = () => {
    const files = readdirSync(data).filter((file) => /\.db(-wal)?$/.test(file));
    return ["31337.77", "mark of the photo"].filter((trace) =>
      files.some((file) => readFileSync(join(data, file)).includes(trace)),
    );
  };
  await sale.host("DELETE", "");
  expect([await statusAt(server, sale), await statusAt(server, again)]).toEqual([404, 200]);
  expect(traces()).toHaveLength(2);
  const asked = await again.enter(again.seats[1].token);
  await asked.next("queries");
  await again.host("DELETE", "");
  expect(await asked.next("error")).toMatchObject({ code: "not-found", fatal: true });
  expect([...traces(), ...warnings]).toEqual([]);
  expect((await again.host("GET", "")).status).toBe(401);
  expect((await call(server, server.operatorToken, "GET", "/auctions")).json.auctions).toEqual([]);
});
