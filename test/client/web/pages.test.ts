import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { itemNames, marketOf } from "../../support/arbitraries.js";
import { CHROMIUM, choose, fill, inspect, openBrowser, press, sees, unfold } from "../../support/browser.js";
import { total } from "../../support/brute-force.js";
import { scratchFile } from "../../support/commands.js";
import { openAuction, serverForTest } from "../../support/live.js";

test("gzipped, the bidder's page and its worker are under 150 kB, and under 180 kB with the reader of files", () => {
  const assets = readdirSync("dist/web/assets").filter((file) => !file.endsWith(".gz"));
  const sizeFrom = (entries) => {
    const files = new Set(assets.filter((file) => entries.test(file)));
    const texts = [readFileSync("dist/web/bidder.html", "utf8")];
    for (const [, file] of texts[0].matchAll(/assets\/([\w.-]+)/g)) files.add(file);
    for (const file of files) {
      texts.push(readFileSync(`dist/web/assets/${file}`, "utf8"));
      for (const [, imported] of texts.at(-1).matchAll(/(?:from|import)"\.\/([\w.-]+)"/g)) files.add(imported);
    }
    expect([...files].join()).toMatch(/socket-io-/);
    return total(texts.map((text) => gzipSync(text).length));
  };
  expect(sizeFrom(/^worker-/)).toBeLessThan(150_000);
  expect(sizeFrom(/^(worker|reader)-/)).toBeLessThan(180_000);
});

describe.skipIf(!CHROMIUM)("in the browser", () => {
  async function hosting() {
    const server = await serverForTest();
    const browser = await openBrowser();
    const host = await browser.person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    return { server, host, ...browser };
  }

  test("a class is dealt values, the auction is run again with another mechanism, and both are listed", async () => {
    const { host, person, complaints, questions } = await hosting();
    await inspect(host, "create-empty");
    await fill(host, {
      "Lots, one to a line": "Red\nGreen\nBlue",
      "People to invite": "Ann\nAbsent",
      "Name of the auction": "Colours",
    });
    await fill(host, { "Reserve for Green": "2,5" });
    await choose(host, "Sharing out");
    await press(host, "Create the auction");

    await press(host, "Link for Ann");
    const ann = await person(await host.getByLabel("Private link of Ann").inputValue());
    await press(host, "Deal");
    await sees(ann, "The host dealt you values");
    const dealt = await ann.getByRole("textbox", { name: "Green (reserve 2.50)" }).inputValue();
    expect(Number(dealt)).toBeGreaterThan(0);
    await press(host, "Add bots");
    await press(host, "Use a bot for Absent");
    await sees(host, "4 of 5 ready");
    expect(questions.at(-1)).toContain("made-up values, and can win lots");
    await inspect(host, "lobby-link");
    await fill(ann, { Red: "999" });
    await press(ann, "I am ready");
    await sees(host, "5 of 5 ready");
    await press(host, "Start the auction");
    await sees(ann, "By the values that you were dealt, your lots are worth");
    await sees(host, "Absent (bot)");

    await choose(host, "Exact");
    await press(host, "Run again");
    await ann.getByRole("link", { name: "Take your seat there" }).click();
    await sees(ann, "The host dealt you values");
    expect(await ann.getByRole("textbox", { name: "Green" }).inputValue()).toBe(dealt);
    await press(host, "Start the auction");
    await press(host, "Go on without Ann");
    await sees(host, "Ann was passed over by the host");
    await sees(ann, "You won nothing this time");

    await host.getByRole("link", { name: "All auctions" }).click();
    await sees(host, "Allocate · 3 lots · 5 bidders");
    await sees(host, "Exact · 3 lots · 5 bidders");
    await inspect(host, "home");
    expect(complaints).toEqual([]);
  });

  test("a pasted or dropped file is previewed, a bad one is explained, and cancelling tells the bidders", async () => {
    const { host, person, complaints } = await hosting();
    await choose(host, "Use a file or paste");
    await fill(host, { "Or paste it here": "Bidder;A\nAnn;-3" });
    await sees(host, 'line 2, column 2 ("A"): "-3" is negative');
    await inspect(host, "create-fault");
    const dataTransfer = await host.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["Spring sale\n\nName;Kayak;Canoe\nAnn;12,5;8\n"], "boats.csv"));
      return transfer;
    });
    await host.dispatchEvent(".drop", "drop", { dataTransfer });
    await sees(host, "Wants Kayak and Canoe; all together worth 20.50");
    await host.getByLabel("People take these seats").check();
    await choose(host, "Exact");
    await press(host, "Create the auction");
    await press(host, "Link for Ann");
    const ann = await person(await host.getByLabel("Private link of Ann").inputValue());
    await sees(ann, "The host dealt you values");
    expect(await ann.getByRole("textbox", { name: "Kayak" }).inputValue()).toBe("12.5");
    await press(host, "Cancel the auction");
    await sees(ann, "you owe nothing");
    await inspect(ann, "cancelled");
    expect(complaints).toEqual([]);
  });

  test("among 100 lots, a bidder uses a file, picks her own bundle, and sees the draw lot by lot", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const items = itemNames(100);
    const auction = await openAuction(
      server,
      marketOf(items, [undefined, { type: "additive", values: { item0: 5, item77: 1 } }]),
      {},
      [1],
    );
    const page = await person(auction.link(0));
    await fill(page, { item23: "1,250" });
    await sees(page, "could mean 1.25 or 1250");
    await inspect(page, "hundred-lots");
    await page.getByRole("textbox", { name: "Find a lot" }).first().fill("item77");
    expect(await page.getByRole("textbox", { name: /^item/ }).count()).toBe(2);

    await unfold(page, "Bid from a file");
    await page
      .locator("input[type=file]")
      .setInputFiles(
        scratchFile("mine.json", { type: "xos", clauses: [{ item77: 40, item78: 30, item79: 20 }, { item5: 8 }] }),
      );
    await sees(page, "Using mine.json");
    await auction.host("POST", "/start");
    await auction.until(({ seats }) => seats[0].awaited);
    await auction.host("POST", "/pause");
    await sees(page, "on hold");
    await press(page, "I am ready");
    await page.getByLabel("Let me approve each answer").check();
    await auction.host("POST", "/resume");
    await sees(page, "Round 2: your answer");
    for (const box of await page.getByRole("checkbox", { checked: true }).elementHandles()) await box.uncheck();
    await page.getByRole("checkbox", { name: /^item5 / }).check();

    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await press(page, "Send my choice");
    // The search may have more to ask her, or not.
    const next = await page.getByText(/^Round (?!2:)\d+: your answer|Skip to the result/).innerText();
    if (next.startsWith("Round")) await press(page, "Answer the rest for me");
    await sees(page, "Skip to the result");
    const turned = () => page.locator(".tag.won, .tag.lost").count();
    expect(await turned()).toBe(0);
    await page.clock.runFor(1500);
    expect(await turned()).toBe(1);
    await page.clock.resume();
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/draw-phone.png` });
    await sees(page, "Your receipt checks out");
    await page.getByText("What was answered for you").click();
    await sees(page, "Round 2: you chose item5");
    expect((await auction.host("GET", "/transcript")).json.rounds[1].replies[0].answers).toEqual([
      { items: [5], value: 4 },
    ]);
    expect(complaints).toEqual([]);
  });

  test("long lists come in parts: the lots of a new auction, and the operator's auctions", async () => {
    const { server, host, complaints } = await hosting();
    await fill(host, { "Lots, one to a line": itemNames(100).join("\n"), "Name of the auction": "The oldest" });
    await sees(host, "Show more (80 not shown)");
    await fill(host, { "Find a lot": "item77", "Reserve for item77": "x" });
    await fill(host, { "Find a lot": "" });
    await press(host, "Create the auction");
    await sees(host, "see the notes in red");
    await fill(host, { "Reserve for item77": "7" });
    await press(host, "Create the auction");
    await sees(host, "99 lots have no reserve");
    await fill(host, { "Find a lot": "item77" });
    await sees(host, "Reserve 7.00");

    for (let made = 0; made < 50; made++) await openAuction(server, marketOf(["A"], [undefined]));
    await host.getByRole("link", { name: "All auctions" }).click();
    await sees(host, "These are the newest 50");
    await press(host, "Show older auctions");
    await host.getByRole("link", { name: "The oldest" }).waitFor();
    expect(await host.locator(".rows > li").count()).toBe(51);
    expect(await host.getByRole("button", { name: "Show older auctions" }).count()).toBe(0);
    expect(complaints).toEqual([]);
  });

  test("a bidder gets through by keyboard alone", async () => {
    const server = await serverForTest();
    const { person } = await openBrowser();
    const auction = await openAuction(
      server,
      marketOf(["A"], [undefined, { type: "additive", values: { A: 5 } }]),
      { mechanism: "exact" },
      [1],
    );
    const page = await person(auction.link(0));
    await sees(page, "What are the lots worth to you?");
    while (!(await page.evaluate("document.activeElement.type === 'text'"))) await page.keyboard.press("Tab");
    await page.keyboard.type("7,5\n");
    await sees(page, "What you won is worth 7.50 to you. You pay 5.00");
    await page.waitForFunction(() => document.activeElement.textContent === "You won 1 lot");
  });

  test("a bad link, a seat opened twice and a missing operator's link each say what to do", async () => {
    const server = await serverForTest();
    const { person } = await openBrowser();
    const auction = await openAuction(server, marketOf(["A"], [undefined]));
    const first = await person(auction.link(0));
    await sees(first, "What are the lots worth to you?");
    const second = await person(auction.link(0));
    await sees(first, "This seat is open elsewhere");
    await second.goto(`${auction.link(0)}x`);
    await sees(second, "Ask the host for a new one");
    await inspect(second, "bad-link");
    await second.goto(server.origin);
    await sees(second, "The server prints it in the terminal");
    await inspect(second, "sign-in");
    await fill(second, { "The operator’s link": `${server.origin}/#${server.operatorToken}` });
    await press(second, "Go on");
    await sees(second, "Results are kept here");
  });
});
