import { expect } from "vitest";
import { lineTo } from "../../support/database-line.js";
import { CLUB, HARBOUR, handleOn, openAuction, openSale } from "../../support/live.js";
import { eventually, journalOf, newDatabase, ownerOf, serversOn, withPostgres } from "../../support/postgres.js";

withPostgres("a write that was committed but not confirmed counts once", async () => {
  const url = await newDatabase();
  const line = await lineTo(url);
  const [server] = await serversOn(line.url, 1, { leaseSeconds: 4 });
  const sale = await openSale(server);
  line.breakAfter = "Doubtful";
  expect((await sale.host("POST", "/seats", { name: "Doubtful" })).json.error.message).toMatch(
    /may not have been saved/,
  );
  await eventually(async () => expect((await sale.host("POST", "/seats", { name: "Next" })).status).toBe(200));
  expect((await sale.until()).seats.slice(4)).toMatchObject([
    { id: 4, name: "Doubtful" },
    { id: 5, name: "Next" },
  ]);
  expect((await journalOf(url, sale.id)).map(({ type }) => type)).toEqual(["created", "seats", "seats"]);
});

withPostgres("an owner that is cut off from the database loses its auctions, and then passes them on", async () => {
  const url = await newDatabase();
  const line = await lineTo(url);
  const [[owner], [other]] = await Promise.all([line.url, url].map((each) => serversOn(each, 1, { leaseSeconds: 3 })));
  const [auction, sale] = [await openAuction(owner, HARBOUR, {}, [1, 2, 3, 4]), await openSale(owner)];
  const staller = auction.stalling(0, ({ kind }) => kind === "nonce");
  await staller.reached;
  await sale.until();
  line.silent = true;
  staller.release();

  const { token } = (
    await eventually(async () => {
      expect(await ownerOf(url, sale.id)).toBe(other.origin);
      return handleOn(other, CLUB, sale).host("POST", "/tokens/screen");
    })
  ).json;
  // What it remembers is out of date, so it must not answer from that.
  expect((await sale.host("GET", "")).status).toBe(503);
  line.silent = false;
  line.cut();
  await auction.expectUndisturbed([staller.outcome]);
  expect(await ownerOf(url, auction.id)).toBe(other.origin);
  expect((await (await sale.enter(token)).state()).role).toBe("screen");
});
