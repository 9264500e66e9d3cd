import { expect, test } from "vitest";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { scratchFolder } from "../../support/commands.js";
import { CLUB, call, handleOn, openSale, serverForTest, withAddresses } from "../../support/live.js";

/** Ann wins the bike and the oars for 166.27. Bo is outbid, and Cy bids under the kayak's reserve. */
async function finishedSale(options) {
  const server = await serverForTest(options);
  const sale = await openSale(server, withAddresses(CLUB), { sealed: true });
  for (const seat of [0, 1, 2]) await sale.lodge(seat);
  expect((await sale.host("POST", "/ledger", { kind: "paid", name: "Ann", amount: 1 })).status).toBe(409);
  await sale.host("POST", "/start");
  await sale.finished();
  const post = (posting) => sale.host("POST", "/ledger", posting);
  return { ...sale, server, post, books: async () => (await sale.host("GET", "/accounts")).json };
}

test("the treasurer's entries stand beside the result, which does not change, and outlast a restart", async () => {
  const folder = scratchFolder();
  const sale = await finishedSale({ store: new SqliteStore(folder) });
  const audited = async (handle) =>
    Promise.all(["/transcript", "/result.csv"].map(async (path) => (await handle.host("GET", path)).text));
  const before = await audited(sale);
  expect((await sale.books()).leftovers).toEqual([{ item: "Kayak", units: 1, bidders: [{ name: "Cy", amount: 450 }] }]);

  const ann = await sale.enter(sale.seats[0].token);
  for (const posting of [
    { kind: "paid", name: "Ann", amount: 166.27 },
    { kind: "paid", name: "Ann", amount: 166.27 },
    { kind: "voided", name: "Ann", voided: true, note: "=moved away" },
    { kind: "sold", name: "bo", item: "Bike", price: 150.1 },
    { kind: "collected", name: "Bo", collected: true },
    { kind: "sold", name: "Bo", item: "Oars, pair", price: 0.2 },
    { kind: "sold", name: "Cy", item: "Kayak", price: 450 },
    { kind: "sale-undone", name: "Cy", sale: 5 },
    { kind: "sold", name: "A passer-by", item: "Kayak", price: 480 },
    { kind: "paid", name: "A passer-by", amount: 100 },
  ])
    expect((await sale.post(posting)).status).toBe(200);
  expect((await ann.state(({ account }) => account?.voided)).account).toMatchObject({ due: 0, outstanding: -166.27 });
  expect(JSON.stringify(ann.received)).not.toMatch(/moved away|passer-by/);

  await sale.server.close();
  const again = handleOn(await serverForTest({ store: new SqliteStore(folder) }), CLUB, sale);
  expect(await audited(again)).toEqual(before);
  const reference = sale.id.slice(0, 5).toUpperCase();
  const accounts = (await again.host("GET", "/accounts.csv")).text;
  expect(accounts.trim().split("\r\n")).toEqual([
    "Bidder,Lots,Owes,Currency,Voided,Sold by hand,For those,Due now,Paid,Outstanding,Collected,Reference,Email",
    `Ann,"Bike; Oars, pair",166.27,EUR,yes,,0.00,0.00,166.27,-166.27,,${reference}-1,ann@example.org`,
    `Bo,,0.00,EUR,,"Bike; Oars, pair",150.30,150.30,0.00,150.30,,${reference}-2,bo@example.org`,
    `A passer-by,,0.00,EUR,,Kayak,480.00,480.00,100.00,380.00,,${reference}-5,`,
    ",Total,166.27,EUR,,,630.30,630.30,266.27,364.03,,,",
  ]);
  expect((await again.host("GET", "/owes.csv")).text).toBe(accounts);
  const entries = (await again.host("GET", "/ledger.csv")).text.trim().split("\r\n");
  expect([entries.length, entries[2]]).toEqual([10, expect.stringMatching(/^2,.*,Ann,win voided,,,"'=moved away"$/)]);
});

test("no unit is handed out twice, and an entry that makes no sense is refused with its cause", async () => {
  const sale = await finishedSale();
  const refusal = async (posting) => (await sale.post(posting)).json.error?.message;
  expect(await refusal({ kind: "sold", name: "Bo", item: "Bike", price: 5 })).toBe('nothing is left of "Bike"');
  expect(await refusal({ kind: "sold", name: "Bo", item: "Kayak", units: 2, price: 5 })).toContain(
    "only 1 unit is left",
  );
  expect(await refusal({ kind: "sold", name: "Bo", item: "Kajak", price: 5 })).toContain('Did you mean "Kayak"');
  expect(await refusal({ kind: "sold", name: "Bo", item: "Kayak", price: 5.001 })).toContain("cannot be paid in EUR");
  expect(await refusal({ kind: "paid", name: "Anne", amount: 5 })).toContain('Did you mean "Ann"');
  expect(await refusal({ kind: "voided", name: "Bo", voided: true })).toContain("has won nothing");
  expect(await refusal({ kind: "sale-undone", name: "Ann", sale: 0 })).toContain("no such sale");

  await sale.post({ kind: "voided", name: "Ann", voided: true });
  expect((await sale.books()).leftovers[0]).toEqual({
    item: "Bike",
    units: 1,
    bidders: [{ name: "Bo", amount: 156.17 }],
  });
  const twice = await Promise.all(
    ["Bo", "Cy"].map((name) => sale.post({ kind: "sold", name, item: "Bike", price: 5 })),
  );
  expect(twice.map(({ status }) => status).sort()).toEqual([200, 400]);
  expect(await refusal({ kind: "voided", name: "Ann", voided: false })).toContain('"Bike" went to someone by hand');
});

test("the host can hand out a link after the close, and it ends no other", async () => {
  const sale = await finishedSale();
  const { token } = (await sale.host("POST", "/seats/0/link")).json;
  for (const each of [token, sale.seats[0].token])
    expect((await call(sale.server, each, "GET", `/auctions/${sale.id}`)).json.state.account.due).toBe(166.27);
});

test("a payment link can run no script", async () => {
  const sale = await openSale(await serverForTest());
  for (const paymentLink of [
    "javascript:alert(1)",
    "http://pay.test",
    "https://bank.test@pay.test/",
    "https://pay.test/a b",
  ])
    expect((await sale.host("POST", "/organiser", { paymentLink })).status).toBe(400);
});
