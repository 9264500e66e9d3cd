import { describe, expect, test } from "vitest";
import { marketOf } from "../../support/arbitraries.js";
import { CHROMIUM, choose, fill, inspect, openBrowser, press, sees, unfold } from "../../support/browser.js";
import { call, handleOn, openAuction, serverForTest } from "../../support/live.js";

const group = (page, name) => page.getByRole("group", { name });
const tick = (place, name) => place.getByRole("checkbox", { name: new RegExp(`^${name}\\b`) }).check();

describe.skipIf(!CHROMIUM)("quantities and packages in the browser", () => {
  test("a host sells 2,000 tickets, and a bidder gives falling values and picks a count by hand", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    await choose(host, "Use a file or paste");
    const market = {
      items: [{ name: "Ticket", quantity: 1000 }, "Bike"],
      bidders: [
        { name: "Ann" },
        { name: "Bot", valuation: { type: "additive", values: { Ticket: Array(600).fill(10) } } },
      ],
    };
    await fill(host, { "Or paste it here": JSON.stringify(market) });
    await sees(host, "Wants 600 × Ticket; all together worth 6,000.00");
    await fill(host, { "Quantity of Ticket": "1.5" });
    await sees(host, "This must be a whole number");
    await fill(host, { "Quantity of Ticket": "500" });
    await sees(host, '"Ticket" has only 500');
    await fill(host, { "Quantity of Ticket": "2,000", "Reserve for Ticket": "2" });
    await sees(host, "2,001 units in 2 lots");
    await choose(host, "Exact");
    await inspect(host, "units-create");
    await press(host, "Create the auction");
    await sees(host, /2,000 × Ticket and Bike/);
    const [screen] = await Promise.all([
      host.context().waitForEvent("page"),
      host.getByRole("link", { name: "Projector" }).click(),
    ]);
    await sees(screen, /: 2,000 × Ticket and Bike/);

    await press(host, "Link for Ann");
    const ann = await person(await host.getByLabel("Private link of Ann").inputValue());
    await sees(ann, "2,000 for sale, reserve 2.00 each");
    await fill(ann, { "How many?": "1500", "Each is worth": "30" });
    await press(ann, "Add more at a lower amount");
    await fill(ann, { "Further units": "100", "Each of those": "31" });
    await sees(ann, "Further units cannot have a higher amount");
    await fill(ann, { "Each of those": "8" });
    await sees(ann, "Ticket is worth 30.00 each for the first 1,500, then 8.00 each for the next 100");
    await unfold(ann, "Try a set of lots");
    await tick(ann, "Ticket");
    await fill(ann, { "How many of Ticket?": "1510" });
    await sees(ann, "Together these are worth 45,080.00");
    await inspect(ann, "units-values");
    await press(ann, "I am ready");
    await ann.getByLabel("Let me approve each answer").check();
    await sees(host, "2 of 2 ready");
    await press(host, "Start the auction");

    await sees(ann, "your best choice is 1,600 × Ticket");
    await fill(ann, { "How many of Ticket?": "1601" });
    await sees(ann, "This can be at most 1,600");
    expect(await ann.getByRole("button", { name: "Send my choice" }).isDisabled()).toBe(true);
    await fill(ann, { "How many of Ticket?": "1500" });
    await sees(ann, "45,000.00");
    await inspect(ann, "units-step");
    await press(ann, "Send my choice");
    await sees(ann, "you chose 1,500 × Ticket");
    await screen
      .getByRole("listitem")
      .filter({ hasText: /2,000 × Ticket.*each/ })
      .waitFor();
    await press(ann, "Answer the rest for me");

    await sees(ann, "You won 1,500 units in 1 lot");
    // She displaces 100 of the bot's tickets at 10, and pays the reserve for the other 1,400.
    await sees(ann, "You pay 3,800.00");
    await sees(ann, "Your receipt checks out");
    await sees(host, "2,000 of 2,001");
    for (const page of [host, screen]) await sees(page, /^500 × Ticket$/);
    await inspect(host, "units-result");
    await inspect(screen, "units-screen");
    expect(complaints).toEqual([]);
  });

  test("a bidder combines packages, with counts and limits, and reads them back", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const market = marketOf(
      ["A", "B", "C", { name: "D", quantity: 5 }],
      [undefined, { type: "additive", values: { A: 90 } }],
    );
    const auction = await openAuction(server, market, { mechanism: "exact" }, [1]);
    const page = await person(auction.link(0));
    const enter = async (number, names, value) => {
      for (const name of names) await tick(group(page, `Lots in package ${number}`), name);
      await fill(page, { [`Package ${number} is worth`]: value });
    };
    await press(page, "Add a package");
    await enter(1, "AB", "100");
    await press(page, "Or else, in place of package 1…");
    await enter(2, "C", "40");
    await press(page, "Add a package");
    await enter(3, "D", "20");
    await unfold(page, "Set a limit");
    await fill(page, { "How many of D?": "2", "all my lots together": "110", "most lots or units": "4" });
    await page.reload();
    await sees(page, "You bid on A and B for 100.00, or else C for 40.00.");
    await sees(page, "In any case, also 2 × D for 20.00.");
    await sees(page, "Your bids count only up to 4 units in all.");
    await unfold(page, "Try a set of lots");
    const trial = group(page, "Tick some lots");
    for (const name of "ABCD") await tick(trial, name);
    await sees(page, "Together these are worth 100.00");
    await fill(trial, { "How many of D?": "2" });
    await sees(page, "Together these are worth 110.00");
    await inspect(page, "combined");
    await press(page, "I am ready");
    await sees(page, "2 × D · yours");
    expect((await auction.finished()).bidders[0]).toMatchObject({
      items: expect.arrayContaining(["C", "D"]),
      value: 60,
      payment: 0,
    });
    expect(complaints).toEqual([]);
  });

  test("fifty dealt packages fill the form, one open at a time", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const bids = Array.from({ length: 50 }, (_, at) => ({
      items: { Seat: at + 1 },
      value: 10 + at,
      group: `g${at >> 1}`,
    }));
    const market = marketOf([{ name: "Seat", quantity: 60 }], [{ type: "or", bids }]);
    const body = { auction: market, settings: { mechanism: "exact" }, dealValues: true };
    const auction = handleOn(
      server,
      market,
      (await call(server, server.operatorToken, "POST", "/auctions", body)).json,
    );
    const page = await person(auction.link(0));
    await press(page, "Change package 50");
    expect(await group(page, "Lots in package").count()).toBe(1);
    await fill(page, { "Package 50 is worth": "77" });
    await sees(page, "also 49 × Seat for 58.00, or else 50 × Seat for 77.00");
    await inspect(page, "fifty-packages");
    expect(complaints).toEqual([]);
  });

  test("a draw of 60 units of one lot is one tag that counts up", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const market = marketOf([{ name: "Seat", quantity: 60 }], [undefined, { type: "additive", values: { Seat: 1 } }]);
    const auction = await openAuction(server, market, { mechanism: "lottery" }, [1]);
    const page = await person(auction.link(0));
    await fill(page, { "How many?": "60", "Each is worth": "5" });
    await press(page, "I am ready");
    await sees(page, "Each unit falls to you with a chance of 1 in 2");
    await sees(page, /Seat · \d+ of 60 yours, \d+ to go/);
    await inspect(page, "units-draw");
    await sees(page, "Your receipt checks out");
    const { items } = (await auction.finished()).bidders[0];
    expect(await page.locator(".tag").allInnerTexts()).toEqual([`Seat · ${items.length} of 60 yours`]);
    expect(complaints).toEqual([]);
  });

  test("a step's price follows its tiers", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const market = marketOf(["Unwanted", { name: "Seat", quantity: 9, reserve: 2 }], [undefined, undefined]);
    const auction = await openAuction(server, market, { mechanism: "exact" });
    const page = await person("about:blank");
    // Tiers arise only deep in a hard search, so they are added to the worker's first step.
    await page.addInitScript(() => {
      globalThis.Worker = class extends Worker {
        constructor(...given) {
          super(...given);
          this.addEventListener("message", ({ data }) => {
            if (data.status?.step) data.status.step.tiers = [{ item: 1, after: 3, price: 7 }];
          });
        }
      };
    });
    await page.goto(auction.link(0));
    await fill(page, { "How many?": "5", "Each is worth": "10" });
    await press(page, "I am ready");
    await page.getByLabel("Let me approve each answer").check();
    await auction.until(({ seats }) => seats[0].ready);
    await auction.host("POST", "/start");
    await sees(page, "2.00 each, 7.00 beyond 3");
    expect(await page.locator(".stats dd").allInnerTexts()).toEqual(["50.00", "20.00", "30.00"]);
    expect(complaints).toEqual([]);
  });

  test("a draft that the released page stored still opens", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const auction = await openAuction(server, marketOf(["A", "B"], [undefined]));
    const page = await person(auction.link(0));
    const draft = {
      kind: "xor",
      values: { 1: "7,5" },
      budget: "",
      percents: ["70", "40"],
      packages: [{ items: [0, 1], value: "12" }],
      file: null,
      privacy: "private",
      dealt: "null",
    };
    await page.evaluate(
      ([key, text]) => localStorage.setItem(key, text),
      [`lotwise:draft:${auction.seats[0].token}`, JSON.stringify(draft)],
    );
    await page.reload();
    await sees(page, "You bid on A and B for 12.00");
    // That page hid the amount beside B, so it was no bid.
    expect(await page.getByRole("textbox", { name: "B", exact: true }).inputValue()).toBe("");
    expect(complaints).toEqual([]);
  });
});
