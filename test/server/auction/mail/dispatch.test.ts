import { expect, onTestFinished, test, vi } from "vitest";
import { MemoryStore } from "../../../../server/store/memory.js";
import { LotwiseError } from "../../../../shared/basics/errors.js";
import { parseLink } from "../../../../shared/protocol/links.js";
import { scratchFolder, serveProcess } from "../../../support/commands.js";
import {
  addressOf,
  CLUB,
  call,
  gate,
  handleOn,
  openSale,
  serverForTest,
  WEEK_MS,
  withAddresses,
} from "../../../support/live.js";
import { newDatabase, serveOn, withPostgres } from "../../../support/postgres.js";
import { mailServer } from "../../../support/smtp.js";

const SALE = withAddresses(CLUB);
const ADDRESSES = SALE.bidders.map(({ email }) => email);
const [ANN, BO] = ADDRESSES;
const allGet = (smtp, subject) => Promise.all(ADDRESSES.map((address) => smtp.next(address, subject)));

test("an outage loses nothing, and the host sees what waits and why", async () => {
  const smtp = await mailServer();
  await smtp.stop();
  const sale = await openSale(await serverForTest({ post: smtp.post }), SALE);
  expect((await sale.until(({ mail }) => mail.trouble)).mail).toMatchObject({
    waiting: 4,
    sent: 0,
    trouble: expect.stringContaining("ECONNREFUSED"),
  });
  await smtp.start();
  expect((await sale.until(({ mail }) => mail.waiting === 0)).mail).toEqual({ sent: 4, waiting: 0, failed: [] });
  expect(smtp.mails.flatMap(({ recipients }) => recipients).sort()).toEqual(ADDRESSES);
});

test("a refused address is shown and can be mended, and one that is put off holds up no other", async () => {
  const smtp = await mailServer();
  smtp.refusals.set(ANN, 450).set(BO, 550).set(ADDRESSES[2], 550);
  const sale = await openSale(await serverForTest({ post: smtp.post }), SALE);
  expect((await sale.until(({ mail }) => mail.sent === 1)).mail).toMatchObject({
    waiting: 1,
    trouble: expect.stringContaining("450"),
    failed: [1, 2].map((seat) => ({ seat, kind: "invitation", cause: expect.stringContaining("550 No such mailbox") })),
  });
  smtp.refusals.clear();
  await sale.host("POST", "/seats/1/email", { email: addressOf("Bob") });
  await sale.host("POST", "/mail/retry");
  expect((await sale.until(({ mail }) => mail.waiting === 0)).mail).toEqual({ sent: 4, waiting: 0, failed: [] });
  expect([smtp.subjectsTo(BO), smtp.subjectsTo(addressOf("Bob"))]).toEqual([[], ["Invitation: Auction"]]);
});

test("everyone is reminded once, a day before the close", async () => {
  const smtp = await mailServer();
  const sale = await openSale(await serverForTest({ post: smtp.post }), SALE);
  await sale.lodge(0);
  await allGet(smtp, /^Invitation/);
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const opened = Date.now();
  // Any letter wakes the outbox, which would otherwise look at the clock only once a minute.
  const wakeAt = async (hoursLeft) => {
    vi.setSystemTime(opened + WEEK_MS - hoursLeft * 3600_000);
    await sale.host("POST", "/seats/3/email", { email: addressOf(`di${hoursLeft}`) });
    await smtp.next(addressOf(`di${hoursLeft}`));
    return smtp.subjectsTo(BO).length;
  };
  expect(await wakeAt(25)).toBe(1);
  await wakeAt(23);
  expect((await smtp.next(BO, /^Closing soon/)).text).toContain("Nothing is saved for you yet");
  expect((await smtp.next(ANN, /^Closing soon/)).text).toContain("You can still change your bids");
  await wakeAt(22);
  expect(await wakeAt(21)).toBe(2);
});

test("her letters keep their order, and none gives a closing time that has been moved again", async () => {
  const smtp = await mailServer();
  smtp.refusals.set(ANN, 451);
  const sale = await openSale(await serverForTest({ post: smtp.post }), SALE);
  await sale.host("POST", "/closing", { closesAt: "2099-06-20T12:00:00Z" });
  await smtp.next(BO, /^A change/);
  await sale.host("POST", "/closing", { closesAt: "2099-06-10T12:00:00Z" });
  smtp.refusals.clear();
  await sale.until(({ mail }) => mail.waiting === 0);
  expect(smtp.subjectsTo(ANN)).toEqual(["Invitation: Auction", "A change: Auction"]);
  expect((await smtp.next(ANN, /^A change/)).text).toMatch(/moved to \w+,? 10 June/);
});

test("a refusal that quotes the link shows the host none of it", async () => {
  const smtp = await mailServer();
  smtp.hooks.beforeAnswer = async ({ link }) => Object.assign(new Error(`Blocked URL ${link}`), { responseCode: 554 });
  const sale = await openSale(await serverForTest({ post: smtp.post }), SALE);
  const { failed } = (await sale.until(({ mail }) => mail.failed.length === 4)).mail;
  expect(failed[0].cause).toMatch(/554 Blocked URL http:\S+\/bid\/\w+…$/);
});

test("a mail whose sending could not be saved is not sent again", async () => {
  const smtp = await mailServer();
  const store = new MemoryStore();
  const append = store.append.bind(store);
  let failures = 2;
  store.append = (id, entry, ...rest) =>
    entry.type === "mailed" && failures-- > 0
      ? Promise.reject(new LotwiseError("storage-failed", "disk full"))
      : append(id, entry, ...rest);
  const sale = await openSale(await serverForTest({ post: smtp.post, store }), SALE);
  await sale.until(({ mail }) => mail.sent === 4);
  expect([smtp.mails.length, failures < 0]).toEqual([4, true]);
});

/** Kills `first` as the second result is handed over. Nobody asks the next server for the auction. */
async function expectAtMostOneRepeat(smtp, first, startNext) {
  const sale = await openSale(first, SALE);
  await allGet(smtp, /^Invitation/);
  await sale.lodge(0);
  const [reached, never] = [gate(), gate()];
  smtp.hooks.beforeAnswer = async ({ recipients }) => {
    if (recipients[0] !== BO) return;
    smtp.hooks.beforeAnswer = async () => undefined;
    reached.open();
    await never.opened;
  };
  await sale.host("POST", "/start");
  await reached.opened;
  await first.kill();
  const next = await startNext();
  const results = await allGet(smtp, /^You/);
  const repeat = await smtp.next(BO, /^You/);
  await handleOn(next, SALE, sale).until(({ mail }) => mail.waiting === 0);
  expect([smtp.mails.length, repeat.messageId]).toEqual([9, results[1].messageId]);
  for (const { link } of smtp.mails)
    expect((await call(next, parseLink("bid", link).token, "GET", `/auctions/${sale.id}`)).status).toBe(200);
  expect((await call(next, next.operatorToken, "GET", "/auctions")).json.auctions[0].mailWaiting).toBeUndefined();
}

test("a crash after the result loses no mail, and repeats only the one in flight", async () => {
  const [smtp, data] = [await mailServer(), scratchFolder()];
  const serve = () => serveProcess(data, { flags: smtp.flags });
  await expectAtMostOneRepeat(smtp, await serve(), serve);
});

withPostgres("so does a failover", async () => {
  const [smtp, database] = [await mailServer(), await newDatabase()];
  const serve = () => serveOn(database, [...smtp.flags, "--lease-seconds", "3"]);
  await expectAtMostOneRepeat(smtp, await serve(), serve);
});
