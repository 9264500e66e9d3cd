import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { marketOf } from "../../support/arbitraries.js";
import {
  CHROMIUM,
  choose,
  createSale,
  fill,
  inspect,
  openBrowser,
  openLine,
  picture,
  press,
  privateLink,
  sees,
  unsealNext,
} from "../../support/browser.js";
import { scratchFolder, serveProcess } from "../../support/commands.js";
import { CLUB, call, fromNow, handleOn, openAuction, openSale, serverForTest } from "../../support/live.js";

const SHEET = [
  "Item,Description,Quantity,Reserve",
  'Bike,"Steel touring frame, 56 cm, with new tyres and a rear rack. It has carried the coach along the towpath for nine seasons. The bell is missing, and the saddle has seen better days.",1,100',
  '"Oars, pair","Spruce, freshly varnished.",1,10.10',
  "Kayak,A single sea kayak.,1,500",
  "Gala ticket,,40,15",
  ...Array.from({ length: 96 }, (_, at) => `Trophy ${1901 + at},,1,5`),
].join("\n");

/** The host creates the sale on her page. The handle is for the rest of what she does. */
async function openClubSale(server, host) {
  const people = ["Bo", "Cy", "Di", "Ed"];
  await unsealNext(host);
  const id = await createSale(host, {
    name: "Rowing club spring sale",
    sheet: SHEET,
    people,
    closesAt: "2099-05-15T16:00:00Z",
  });
  const tokenIn = (link) => new URL(link).hash.slice(1);
  const seats = [];
  for (const name of people) seats.push({ token: tokenIn(await privateLink(host, name)) });
  const tokens = JSON.parse(await host.evaluate((key) => localStorage.getItem(key), `lotwise:keys:${id}`));
  const sale = handleOn(server, {}, { id, tokens, seats });
  await sale.host("POST", "/lots", {
    description: "Everything must go before the boathouse is rebuilt.\nCollect your lots on Saturday morning.",
  });
  return sale;
}

const field = (page, name) => page.getByRole("textbox", { name });
const textOf = (page) => page.locator("main").innerText();
const lotsShown = (page) => page.locator(".lot-words > strong").allInnerTexts();
const unexpected = (complaints) =>
  complaints.filter((text) => !/WebSocket connection to|Failed to load resource/.test(text));

async function save(page, fields = {}) {
  await fill(page, fields);
  await press(page, "Save my bids");
  await sees(page, "Your bids are saved");
}

async function addPhoto(server, sale, page, item, colour) {
  const { status } = await fetch(`${server.origin}/api/v1/auctions/${sale.id}/lots/${item}/photo`, {
    method: "POST",
    headers: { authorization: `Bearer ${sale.tokens.host}`, "content-type": "image/png", connection: "close" },
    body: (await picture(page, "", colour)).buffer,
  });
  expect(status).toBe(200);
}

/** `change` gets the lots as they are now, and returns the new list. */
async function editLots(auction, change) {
  const { items } = (await auction.host("GET", "")).json.auction;
  const answer = await auction.host("POST", "/lots", { items: change(items.map(({ photo: _, ...lot }) => lot)) });
  expect(answer.status, answer.text).toBe(200);
}
const renaming = (was, name) => (lots) => lots.map((lot) => (lot.name === was ? { ...lot, name, was } : lot));

describe.skipIf(!CHROMIUM)("a bidder's pages", () => {
  test("a club's week, with a closed tab, a second device and a restart, ends in the right amounts", async () => {
    const data = scratchFolder();
    const server = await serveProcess(data);
    const { person, complaints } = await openBrowser();
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    const sale = await openClubSale(server, host);
    const { joinCode } = await sale.until(() => true);

    // Monday: Ann, in New York, joins by the code.
    const phone = await person(`${server.origin}/join`, "phone", { timezoneId: "America/New_York" });
    await addPhoto(server, sale, phone, 0, "#b5562f");
    await addPhoto(server, sale, phone, 2, "#2f6fb5");
    await fill(phone, { "Join code": "0000-0000" });
    await press(phone, "Go on");
    await sees(phone, "No auction is open under this code");
    await inspect(phone, "sale-code");
    await fill(phone, { "Join code": joinCode.toLowerCase().replace("-", " ") });
    await press(phone, "Go on");
    await sees(phone, /Friday,? 15 May 2099 at 12:00/);
    await fill(phone, { "Your name": "A".repeat(101), "Find a lot": "kayak" });
    await press(phone, "Join");
    await sees(phone, "at most 100 characters");
    await inspect(phone, "sale-join");
    await fill(phone, { "Your name": "Ann" });
    await press(phone, "Join");

    await sees(phone, "whoever has a link to your seat, which the host can get");
    await fill(phone, { Bike: "200", "Oars, pair": "10", "Trophy 1905": "8" });
    await sees(phone, "To win, an amount must be above the reserve");
    await phone.waitForFunction(() => document.querySelector(".lot-thumb img").naturalWidth === 800);
    await phone.evaluate("scrollTo(0, 0)");
    await inspect(phone, "sale-form");
    await fill(phone, { "Find a lot": "VARNISHED sprúce" });
    await field(phone, "Find a lot").press("Enter");
    expect(await lotsShown(phone)).toEqual(["Oars, pair"]);
    await press(phone, "Show all lots");
    await press(phone, "My bids only");
    await fill(phone, { "Trophy 1905": "", "Oars, pair": "40" });
    expect(await lotsShown(phone)).toEqual(["Bike", "Oars, pair", "Trophy 1905"]);
    await press(phone, "Bike");
    await press(phone, "More about Bike");
    await sees(phone, "the saddle has seen better days");
    await phone.evaluate("scrollTo(0, 0)");
    await inspect(phone, "sale-mine");
    expect(await textOf(phone)).toContain("Bids on 2 lots, not saved yet");
    await save(phone);
    await inspect(phone, "sale-saved");
    const annsLink = await field(phone, "Your private link").inputValue();
    await phone.goto("about:blank");

    // Tuesday: Bo and Cy save and go. Di keeps her values to herself, and goes too. Ed types, and saves nothing.
    const others = await person(sale.link(0));
    await save(others, { Bike: "156,17", "How many?": "2", "Each is worth": "20" });
    await others.goto("about:blank");
    await sale.lodge(1, { type: "additive", values: { Kayak: 450 } });
    await others.goto(sale.link(2));
    await fill(others, { Bike: "900" });
    await choose(others, "This page bids for me");
    await sees(others, "If this page is not open when the bidding closes, no bid is made for you");
    await press(others, "I am ready");
    await sees(others, "You are ready");
    await inspect(others, "sale-ready");
    await others.goto("about:blank");
    await others.goto(sale.link(3));
    await fill(others, { Bike: "120", "Trophy 1901": "7" });
    await others.goto("about:blank");

    // Wednesday: the host renames a lot, removes one, turns the list round, and moves the time.
    await editLots(sale, (lots) => renaming("Bike", "Touring bike")(lots.toSpliced(4, 1)).toReversed());
    await sale.host("POST", "/closing", { closesAt: "2099-05-16T18:00:00+02:00" });
    await others.goto(sale.link(3));
    await sees(others, '"Trophy 1901" was taken out');
    await press(others, "My bids only");
    expect(await lotsShown(others)).toEqual(["Touring bike"]);
    await save(others);
    await others.goto("about:blank");

    // Thursday: on a laptop, Ann finds her bids and the news, and raises one.
    const laptop = await person(annsLink, "desktop");
    await sees(laptop, "Touring bike is worth 200.00");
    await sees(laptop, '"Bike" is now called "Touring bike"');
    await sees(laptop, /The closing time was moved to Saturday,? 16 May 2099/);
    await inspect(laptop, "sale-news");
    await press(laptop, "I have read this");
    await laptop.getByText("The host has made").waitFor({ state: "detached" });
    await press(laptop, "Change my bids");
    await press(laptop, "My bids only");
    expect(await field(laptop, "Touring bike").inputValue()).toBe("200");
    await fill(laptop, { "Touring bike": "300.50" });
    await laptop.reload();
    await sees(laptop, "Your saved bids stand until you save new ones");
    const lodged = async () =>
      (await call(server, new URL(annsLink).hash.slice(1), "GET", `/auctions/${sale.id}`)).json.state.lodgement
        .valuation.values;
    expect(await lodged()).toEqual({ "Touring bike": 200, "Oars, pair": 40 });
    await save(laptop);
    expect(await lodged()).toEqual({ "Touring bike": 300.5, "Oars, pair": 40 });

    // Her phone still holds Monday's form, and must not bring it back. She starts a change there, and never saves it.
    await phone.goto(annsLink);
    await sees(laptop, "This seat is open elsewhere");
    await press(phone, "Change my bids");
    await press(phone, "My bids only");
    expect(await field(phone, "Touring bike").inputValue()).toBe("300.5");
    await fill(phone, { "Touring bike": "101" });
    await inspect(phone, "sale-changing");

    // Friday: the server is down at the closing time.
    const closesAt = fromNow(4000);
    expect((await sale.host("POST", "/closing", { closesAt })).status).toBe(200);
    await server.kill();
    await sees(phone, "The connection is lost");
    await sleep(Date.parse(closesAt) - Date.now());
    await serveProcess(data, { port: server.port });

    await sees(phone, "You won 2 lots");
    await sees(phone, "The bidding closed before your changes were saved");
    await sees(
      phone,
      /You pay 166.27 EUR: 110.10 EUR in reserves .*, and 56.17 EUR for what the other bidders gave up/,
    );
    await sees(phone, "Your receipt checks out");
    await inspect(phone, "sale-won");
    await phone.emulateMedia({ media: "print" });
    const slip = await phone.locator("body").innerText();
    expect(slip).toMatch(
      /Ann\s+Oars, pair\s+Touring bike\s+Reserves.*\s+110.10 EUR\s+.*\s+56.17 EUR\s+To pay\s+166.27 EUR/,
    );
    expect(slip).not.toMatch(/340|receipt/);
    if (process.env.SCREENSHOTS)
      await phone.pdf({ path: `${process.env.SCREENSHOTS}/slip.pdf`, displayHeaderFooter: true });

    for (const [seat, words] of [
      [0, "You pay 30.00 EUR"],
      [1, "None of your bids was higher than the reserve"],
      [3, "You were outbid"],
      [2, "no page of yours was bidding. No bid of yours ever arrived"],
    ]) {
      await others.goto("about:blank");
      await others.goto(sale.link(seat));
      await sees(others, words);
      await sees(others, "Your receipt checks out");
      expect(await textOf(others)).not.toMatch(/300\.5|340\.5|they stand|on it stand/);
    }
    await inspect(others, "sale-no-show");
    expect((await sale.finished()).bidders.map(({ name, items, owes }) => [name, items, owes])).toEqual([
      ["Bo", ["Gala ticket", "Gala ticket"], 30],
      ["Cy", [], 0],
      ["Di", [], 0],
      ["Ed", [], 0],
      ["Ann", ["Oars, pair", "Touring bike"], 166.27],
    ]);
    await sees(host, "196.27");
    await phone.emulateMedia({ media: "screen" });
    await phone.goto(`${server.origin}/join`);
    await sees(phone, "Rowing club spring sale, as Ann");
    expect(unexpected(complaints)).toEqual([]);
  });

  test("bids are called saved only once the server has them, and move between server and page", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const sale = await openSale(server);
    const line = await openLine(server);
    const page = await person(line.through(sale.link(0)));
    await fill(page, { Bike: "300" });
    line.cut();
    await sees(page, "The connection is lost");
    await press(page, "Save my bids");
    await sees(page, "Not saved yet: there is no connection");
    line.up = true;
    await sees(page, "Your bids are saved");

    await press(page, "Change my bids");
    await fill(page, { Bike: "1" });
    await press(page, "Leave them as they are");
    await sees(page, "Your bids are saved");
    await press(page, "Change my bids");
    expect(await field(page, "Bike").inputValue()).toBe("300");
    await choose(page, "This page bids for me");
    await press(page, "I am ready");
    await sees(page, "You are ready");
    await editLots(sale, (lots) => lots.toReversed());
    await page.reload();
    await sees(page, "You are ready");
    expect(await sale.viewOf(0)).toMatchObject({ ready: true, lodged: false, interest: [2] });

    const second = await person(sale.link(0));
    await sees(second, "You got ready on another device");
    await inspect(second, "sale-elsewhere");
    await inspect(page, "sale-replaced");
    await press(page, "Bid here instead");
    await page.getByText("Need to leave?").click();
    await save(page);
    expect((await sale.viewOf(0)).lodgement.valuation.values).toEqual({ Bike: 300 });
    await press(page, "Withdraw my bids");
    await sees(page, "Bids on 1 lot, not saved yet");
    expect(await sale.viewOf(0)).toMatchObject({ ready: false, lodged: false });
    expect(unexpected(complaints)).toEqual([]);
  });

  test("a student keeps her bids through an edit, meets a second deal, sees her profit, and carries bids into a rerun", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const first = await openAuction(server, marketOf(["Red", "Blue"], [undefined]), {
      mechanism: "exact",
      autoStart: false,
    });
    const deal = async (auction) => {
      await auction.host("POST", "/deal", { type: "additive" });
      return (await auction.viewOf(0)).dealt.values;
    };
    const page = await person(first.link(0));
    await fill(page, { Red: "12345" });
    await deal(first);
    await sees(page, "The form still shows what you typed");
    await inspect(page, "class-dealt-over");
    await press(page, "Use the dealt values");
    await press(page, "I am ready");
    await sees(page, "You are ready");

    const { Red, Blue } = await deal(first);
    await sees(page, "Those that you gave before no longer count");
    await expect.poll(async () => Number(await field(page, "Red").inputValue())).toBe(Red);
    await fill(page, { Red: "999" });
    await choose(page, "The server bids for me");
    await page.getByLabel("Use these bids again").check();
    await inspect(page, "class-form");
    await save(page);
    await editLots(first, renaming("Red", "Crimson"));
    await sees(page, "Crimson is worth 999.00");
    await page.reload();
    await sees(page, "Your bids are saved");
    await first.host("POST", "/start");
    await sees(page, `Your profit is ${(Red + Blue).toFixed(2)}`);
    await inspect(page, "class-profit");

    const second = await first.rerun({ mechanism: "lottery" });
    await page.getByRole("link", { name: "Take your seat there" }).click();
    await sees(page, "a screen may show the draw");
    await sees(page, "Crimson is worth 999.00");
    await inspect(page, "class-rerun");
    const late = await person(`${server.origin}/join/${first.id}#${first.tokens.join}`);
    await fill(late, { "Your name": "Late" });
    await press(late, "Join");
    await sees(late, "The host dealt you values");
    await sees(late, "a screen may show the draw");
    await inspect(late, "class-late");
    expect(late.url()).toContain(second.id);
    expect(complaints).toEqual([]);
  });

  test("where winners pay what they bid, the page asks for offers", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const sale = await openSale(server, CLUB, { payment: "bid", acceptBest: true });
    await sale.lodge(1);
    const page = await person(sale.link(0));
    await sees(page, "What do you offer?");
    await sees(page, "The search for the winners may stop");
    await fill(page, { Bike: "180" });
    await sees(page, "For Bike you offer 180.00");
    await inspect(page, "offers-form");
    await save(page);
    await sale.host("POST", "/start");
    await sees(page, "You pay 180.00 EUR, which is what you offered");
    await page.getByText("Your bids", { exact: true }).click();
    await sees(page, "For Bike you offer");
    await sees(page, "Your receipt checks out");
    expect(await textOf(page)).not.toMatch(/worth|profit/i);
    expect(complaints).toEqual([]);
  });

  test("step by step, lots that nobody tells apart are one, and no bid goes out unapproved", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const alike = (value, Lamp) => ({
      type: "additive",
      values: { "Chair 1": value, "Chair 2": value, "Chair 3": value, Lamp },
    });
    const market = marketOf(["Chair 1", "Chair 2", "Chair 3", "Lamp"], [alike(10, 4), alike(6, 9)]);
    const body = { auction: market, settings: { mechanism: "exact" }, dealValues: true };
    const auction = handleOn(
      server,
      market,
      (await call(server, server.operatorToken, "POST", "/auctions", body)).json,
    );
    await auction.lodge(1);
    const line = await openLine(server);
    const page = await person(line.through(auction.link(0)));
    await sees(page, "Lamp is worth 4.00");
    await press(page, "I am ready");
    await page.getByLabel("Let me approve each answer").check();
    await sees(page, "You are ready");
    await auction.host("POST", "/start");

    await sees(page, "your best choice is 3 × (Chair 1 or Chair 2 or Chair 3) and Lamp");
    expect(await page.locator(".stats dd").first().innerText()).toBe("34.00");
    await fill(page, { "How many of (Chair 1": "2" });
    await expect.poll(() => page.locator(".stats dd").first().innerText()).toBe("24.00");
    await inspect(page, "merged-step");
    await fill(page, { "How many of (Chair 1": "3" });
    for (;;) {
      const heading = await page.getByText(/^Round \d+: your answer|^You won 3 lots/).innerText();
      if (heading.startsWith("You won")) break;
      await press(page, "Approve");
      await page.getByText(heading).waitFor({ state: "detached" });
    }
    await sees(page, "You pay 18.00");
    await sees(page, "Your receipt checks out");
    expect(line.sent).toContain("answers");
    expect(line.sent).not.toContain("sketch");
    expect(complaints).toEqual([]);
  });
});
