import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { SqliteStore } from "../../../../server/store/sqlite.js";
import { parseLink } from "../../../../shared/protocol/links.js";
import { scratchFolder } from "../../../support/commands.js";
import {
  addressOf,
  CLUB,
  call,
  fromNow,
  openAuction,
  openSale,
  rawSocket,
  serverForTest,
  WEEK_MS,
  withAddresses,
} from "../../../support/live.js";
import { mailServer } from "../../../support/smtp.js";

const [ANN, BO, CY, DI] = ["Ann", "Bo", "Cy", "Di"].map(addressOf);
const SECRET = "0123456789abcdef0123456789abcdef";
const SALE = { ...withAddresses(CLUB), name: "Boat sale" };

async function mailingSale(market = SALE, options = {}) {
  const smtp = await mailServer();
  const server = await serverForTest({ post: smtp.post, ...options });
  const sale = await openSale(server, market, { sealed: true });
  const as = (token, path, body) => call(server, token, "POST", `/auctions/${sale.id}${path}`, body);
  const open = async (link) => {
    const { auction, token, secret } = parseLink("bid", link);
    const client = await rawSocket(server);
    client.send({ type: "hello", protocol: 3, auction, token, secret });
    return Object.assign(client, { first: await client.state() });
  };
  const save = async (link, values) => {
    // A page makes a secret where the link brings none.
    const client = await open(parseLink("bid", link).secret ? link : `${link}.${"a".repeat(32)}`);
    client.send({ type: "lodge", valuation: { type: "additive", values } });
    await client.state(({ lodgement }) => JSON.stringify(lodgement?.valuation.values) === JSON.stringify(values));
  };
  /** Letters go in order, so once this one is there, all earlier ones are. */
  const drained = async () => {
    await sale.host("POST", "/seats/3/mail");
    await smtp.next(DI, /^Your (link|result)/);
  };
  const join = (body) => as(sale.tokens.join, "/join", body);
  return { ...sale, smtp, server, as, open, save, drained, join };
}

test("mail takes a bidder from her invitation to her result, and the store holds none of its links", async () => {
  const folder = scratchFolder();
  const sale = await mailingSale(SALE, { store: new SqliteStore(folder), publicOrigin: "https://auctions.test" });
  const { smtp } = sale;
  await sale.host("POST", "/organiser", {
    name: "Rowing club",
    contact: "treasurer@example.org",
    howToPay: "Collect on Saturday.",
    paymentLink: "https://pay.test/{amount}?for={reference}",
    timeZone: "Asia/Tokyo",
  });
  const invitation = await smtp.next(ANN, /^Invitation: Boat sale$/);
  expect(invitation.link).toMatch(`https://auctions.test/bid/${sale.id}#`);
  await sale.save(invitation.link, { Bike: 300.5, Kayak: 20 });
  await sale.lodge(1);

  await sale.host("POST", "/closing", { closesAt: "2099-05-16T09:00:00Z" });
  expect((await smtp.next(CY, /^A change/)).text).toMatch(/moved to Saturday,? 16 May 2099 at 18:00/);
  await sale.host("POST", "/start");
  const won = await smtp.next(ANN, /^You won/);
  const reference = `${sale.id.slice(0, 5).toUpperCase()}-1`;
  for (const words of [
    "Yours to collect:\n- Bike",
    "You have 156.17 EUR to pay.",
    `https://pay.test/156.17?for=${reference}`,
    "Collect on Saturday.",
    "Your bid of 20.00 on Kayak was under the reserve of 500.00.",
  ])
    expect(won.text).toContain(words);
  expect([won.from.value, won.replyTo.text]).toEqual([
    [{ name: "Rowing club", address: "sale@lotwise.test" }],
    "treasurer@example.org",
  ]);
  const lost = await smtp.next(BO, /^Your result/);
  expect(lost.text).toContain("Your bid of 156.17 on Bike did not win");
  expect(lost.text).not.toMatch(/300\.5|Ann|pay\.test/);

  expect((await sale.host("POST", "/mail/remind")).json).toEqual({ queued: 1 });
  expect((await smtp.next(ANN, /^A reminder to pay/)).text).toContain(reference);
  await sale.host("POST", "/ledger", { kind: "voided", name: "Ann", voided: true, note: "never answers" });
  const voided = await smtp.next(ANN, /^Your bill has changed/);
  expect(voided.text).toContain("voided your win of Bike");
  expect(voided.text).not.toMatch(/never answers|pay\.test/);
  expect((await sale.host("POST", "/mail/remind")).json).toEqual({ queued: 0 });
  await sale.host("POST", "/seats/0/mail");
  expect((await smtp.next(ANN, /^Your result/)).text).not.toMatch(/Congratulations|You pay|to pay/);

  const stored = readdirSync(folder)
    .map((file) => readFileSync(join(folder, file), "latin1"))
    .join();
  expect(stored).toContain(ANN);
  for (const { link } of smtp.mails) expect(stored).not.toContain(parseLink("bid", link).token);
});

test("no role but the host's is told an address", async () => {
  const sale = await mailingSale();
  await sale.lodge(0);
  const clients = await Promise.all([sale.seats[1].token, sale.tokens.screen].map((token) => sale.enter(token, 3)));
  await sale.host("POST", "/start");
  for (const client of clients) await client.state(({ phase }) => phase === "finished");
  const others = [
    clients.map(({ received }) => received),
    await call(sale.server, sale.tokens.join, "GET", `/auctions/${sale.id}`),
    await sale.host("GET", "/transcript"),
  ];
  expect(JSON.stringify(others)).not.toContain("@example.org");
  expect((await sale.until()).seats[0].email).toBe(ANN);
});

test("her secret goes only to an address that she gave with it, so no address of the host's reads her bids", async () => {
  const sale = await mailingSale();
  const { smtp } = sale;
  const [eve, host] = [addressOf("Eve"), addressOf("Host")];
  const seat = (await sale.join({ name: "Eve", email: eve, secret: SECRET })).json;
  const { link } = await smtp.next(eve);
  expect(link.endsWith(`.${SECRET}`)).toBe(true);
  await sale.save(link, { Bike: 987 });
  await sale.as(sale.tokens.join, "/link", { email: eve.toUpperCase() });
  expect((await sale.open((await smtp.next(eve)).link)).first).toMatchObject({
    mail: "own",
    lodgement: { valuation: { values: { Bike: 987 } } },
  });

  await sale.host("POST", `/seats/${seat.id}/email`, { email: host });
  const byList = await smtp.next(host);
  const { token } = (await sale.host("POST", `/seats/${seat.id}/link`)).json;
  await sale.as(token, "/email", { email: host, secret: "f".repeat(32) });
  const byLink = await smtp.next(host);
  const { letters } = (await sale.host("POST", "/letters", { kind: "reminder" })).json;
  for (const each of [byList, byLink, letters.at(-1)]) {
    expect(each.text).not.toMatch(new RegExp(`${SECRET}|987`));
    expect((await sale.open(each.link)).first.concealed).toBe(true);
  }
});

test("no mail that invites an answer holds her secret", async () => {
  const sale = await mailingSale();
  await sale.host("POST", "/organiser", { contact: "host@example.org" });
  await sale.join({ name: "Eve", email: addressOf("Eve"), secret: SECRET });
  const link = await sale.smtp.next(addressOf("Eve"));
  expect([link.replyTo, link.text]).toEqual([undefined, expect.stringContaining("do not forward this mail")]);
  await sale.host("POST", "/closing", { closesAt: fromNow(WEEK_MS) });
  const news = await sale.smtp.next(addressOf("Eve"));
  expect([news.replyTo.text, news.text.includes(SECRET)]).toEqual(["host@example.org", false]);
  await sale.as(parseLink("bid", news.link).token, "/link");
  expect((await sale.smtp.next(addressOf("Eve"))).link).toContain(SECRET);
});

test("asking for her link until no more is sent does not silence the warning of replaced bids", async () => {
  const sale = await mailingSale();
  await sale.save(`${sale.link(0)}.${SECRET}`, { Bike: 200 });
  for (let asked = 0; asked < 5; asked++) {
    await sale.as(sale.tokens.join, "/link", { email: ANN });
    await sale.until(({ mail }) => mail.waiting === 0);
  }
  await sale.save(sale.link(0), { Bike: 101 });
  await sale.smtp.next(ANN, /^Check your bids/);
  expect(sale.smtp.subjectsTo(ANN).filter((subject) => subject.startsWith("Your link"))).toHaveLength(4);
});

test("an edit is mailed to those whom it touches, and an address of the host's learns nothing of who that is", async () => {
  const sale = await mailingSale();
  const { smtp } = sale;
  for (const [name, values] of [
    ["Eve", { Bike: 200 }],
    ["Fay", { Kayak: 600 }],
  ]) {
    await sale.join({ name, email: addressOf(name), secret: SECRET });
    await sale.save((await smtp.next(addressOf(name))).link, values);
  }
  await sale.save(sale.link(0), { Bike: 200 });
  await sale.save(sale.link(1), { Kayak: 600 });
  await sale.drained();
  const { sent } = (await sale.until(({ mail }) => mail.waiting === 0)).mail;
  await sale.host("POST", "/lots", { items: CLUB.items.slice(1) });
  await sale.drained();

  expect((await smtp.next(addressOf("Eve"), /^A change/)).text).toContain('"Bike" was taken out');
  const [touched, untouched] = await Promise.all([ANN, BO].map((address) => smtp.next(address, /^A change/)));
  const body = ({ text, link }) => text.replace(link, "").replace(/^Hello \w+/, "");
  expect(body(touched)).toBe(body(untouched));
  for (const address of [addressOf("Fay"), CY]) expect(smtp.subjectsTo(address)).toHaveLength(1);
  expect((await sale.until(({ mail }) => mail.waiting === 0)).mail.sent).toBe(sent + 1);
});

test("she is told when a link without her secret replaces her bids", async () => {
  const sale = await mailingSale();
  await sale.save(`${sale.link(0)}.${SECRET}`, { Bike: 200 });
  await sale.save(`${sale.link(0)}.${SECRET}`, { Bike: 210 });
  await sale.save(`${sale.link(0)}.${"f".repeat(32)}`, { Bike: 101 });
  await sale.drained();
  expect(sale.smtp.subjectsTo(ANN)).toEqual(["Invitation: Boat sale", "Check your bids: Boat sale"]);
});

test("neither joining, nor asking for a link, nor giving an address again and again floods a mailbox", async () => {
  const sale = await mailingSale();
  const spellings = (at) => `${["victim", "Vic.tim", "VICTIM"][at % 3]}+${at}@example.org`;
  for (let at = 0; at < 12; at++) {
    const { token } = (await sale.join({ name: `Mal ${at}` })).json;
    await sale.join({ name: `Max ${at}`, email: spellings(at) });
    await sale.as(sale.tokens.join, "/link", { email: spellings(0) });
    await sale.as(token, "/email", { email: spellings(at), secret: String(at).padStart(32, "0") });
    await sale.as(token, "/email", { email: null });
  }
  await sale.drained();
  const reached = sale.smtp.mails.filter(({ recipients }) => /^vic/i.test(recipients[0])).length;
  expect(reached).toBeGreaterThan(0);
  expect(reached).toBeLessThanOrEqual(4);
  expect((await sale.join({ name: "Last", email: spellings(99) })).text).toMatch(/too much mail|have this address/);
});

test("asking for a link answers alike for a stranger, and works after the close", async () => {
  const sale = await mailingSale();
  await sale.host("POST", "/start");
  await sale.finished();
  const answers = await Promise.all(
    [ANN, "nobody@example.org"].map((email) => sale.as(sale.tokens.join, "/link", { email })),
  );
  expect(answers.map(({ status, text }) => [status, text])).toEqual([
    [200, "{}"],
    [200, "{}"],
  ]);
  expect((await sale.open((await sale.smtp.next(ANN, /^Your link/)).link)).first).toMatchObject({
    name: "Ann",
    phase: "finished",
  });
  expect(sale.smtp.subjectsTo("nobody@example.org")).toEqual([]);
});

test("someone who seems to have a seat is asked first, unless her program does not know of that", async () => {
  const sale = await mailingSale();
  expect((await sale.join({ name: "Ann 2", unlessAlike: true })).json).toEqual({ alike: true });
  expect((await sale.join({ name: "Mum", email: ANN, unlessAlike: true })).json).toEqual({ alike: true });
  expect((await sale.join({ name: "Eve", unlessAlike: true })).json.id).toBe(4);
  expect((await sale.join({ name: "Ann 2" })).json.id).toBe(5);
});

test("users' text stays text in headers", async () => {
  const name = 'Fête =?utf-8?Q?x=0ABcc:_spy@example.org?= "<b>"';
  const sale = await mailingSale({ ...SALE, name });
  await sale.host("POST", "/organiser", {
    name: 'A" <spy@example.org>, "B',
    contact: "a@example.org, spy@example.org",
  });
  for (const email of ["a@example.org\r\nBcc: spy@example.org", "a@example.org, spy@example.org", "<a@example.org>"])
    expect((await sale.join({ name: "Mal", email })).status).toBe(400);
  expect((await sale.host("POST", "/organiser", { name: "A\r\nBcc: spy@example.org" })).status).toBe(400);
  await sale.join({ name: "Mal, spy@example.org", email: "mal@example.org" });
  const mail = await sale.smtp.next("mal@example.org");
  expect(mail.subject.replaceAll("\u200b", "")).toBe(`Your link: ${name}`);
  expect([mail.recipients, mail.to.text, mail.from.value.length, mail.replyTo, mail.html]).toEqual([
    ["mal@example.org"],
    "mal@example.org",
    1,
    undefined,
    false,
  ]);
});

test("a tender mails invitations, for each round, and letters that give no rival away", async () => {
  const smtp = await mailServer();
  const server = await serverForTest({ post: smtp.post });
  const tender = withAddresses({
    name: "Gloves",
    side: "buy",
    items: ["Gloves"],
    bidders: [{ name: "Ann" }, { name: "Bo" }],
  });
  const first = await openAuction(server, tender, { autoStart: false, closesAt: fromNow(WEEK_MS) });
  expect((await smtp.next(BO)).text).toContain("invited to make an offer in Gloves");
  await first.host("POST", "/start");
  await first.until(({ hold }) => hold?.kind === "no-award");
  const { id } = (await first.host("POST", "/round", { closesAt: fromNow(WEEK_MS) })).json;
  for (const [address, price] of [
    [ANN, 171],
    [BO, 193],
  ]) {
    const { text, link } = await smtp
      .next(address, /^Invitation/)
      .then((mail) => (mail.link.includes(id) ? mail : smtp.next(address, /^Invitation/)));
    expect(text).toContain("This is round 2");
    const client = await rawSocket(server);
    client.send({ type: "hello", protocol: 3, auction: id, token: parseLink("bid", link).token, secret: SECRET });
    client.send({ type: "offer", offer: { bids: [{ items: ["Gloves"], price }] } });
    await client.state(({ offer }) => offer);
  }
  await call(server, first.tokens.host, "POST", `/auctions/${id}/start`);
  expect((await smtp.next(ANN, /^Award/)).text).toContain("You are awarded Gloves, for 171.00");
  const regret = await smtp.next(BO, /^Outcome/);
  expect(regret.text).toContain("We regret");
  expect(regret.text.replace(regret.link, "")).not.toMatch(/171|Ann/);
});

test("with no mail server, the host gets the letters to send herself", async () => {
  const server = await serverForTest();
  const sale = await openSale(server, { ...SALE, bidders: [...SALE.bidders, { name: "=Eve" }] });
  expect((await sale.host("POST", "/seats/0/mail")).text).toContain("started without --smtp");
  const { data } = Papa.parse((await sale.host("POST", "/letters.csv", { kind: "invitation" })).text.trim(), {
    header: true,
  });
  expect(data.map(({ Name, Email }) => [Name, Email]).slice(3)).toEqual([
    ["Di", DI],
    ["'=Eve", ""],
  ]);
  const { token } = parseLink("bid", data[1]["Private link"]);
  expect(data[1].Text).toContain(token);
  expect((await call(server, token, "GET", `/auctions/${sale.id}`)).json.state.name).toBe("Bo");
  await sale.lodge(0);
  await sale.host("POST", "/start");
  expect((await sale.until(({ phase }) => phase === "finished")).mail).toBeUndefined();
  const { letters } = (await sale.host("POST", "/letters", { kind: "payment" })).json;
  expect(letters).toMatchObject([{ name: "Ann", email: ANN, text: expect.stringContaining("110.10 EUR to pay") }]);
});
