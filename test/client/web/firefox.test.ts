import puppeteer from "puppeteer-core";
import { expect, onTestFinished } from "vitest";
import { FIREFOX } from "../../support/browser.js";
import { CLUB, openAuction, openSale, serverForTest } from "../../support/live.js";
import { needing } from "../../support/postgres.js";

// Playwright drives only its own builds of Firefox, so this uses Puppeteer.
const inFirefox = needing({ Firefox: FIREFOX });

async function open(url) {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: FIREFOX,
    defaultViewport: { width: 360, height: 740 },
    // The pages are on a numeric loopback address, and Firefox is to look up no other.
    extraPrefsFirefox: { "network.dns.disabled": true, "network.proxy.type": 0 },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  await page.goto(url);
  const find = (path) => page.waitForSelector(`::-p-xpath(${path})`);
  const press = async (text) => {
    const control = await find(
      `//*[self::button or self::summary or self::label][starts-with(normalize-space(), "${text}")]`,
    );
    await control.evaluate((element) => element.scrollIntoView({ block: "center" }));
    await control.click();
  };
  const type = async (label, text) =>
    (
      await find(`//input[starts-with(@aria-label, "${label}") or @id = //label[starts-with(., "${label}")]/@for]`)
    ).type(text);
  const sees = (text) => page.waitForFunction((words) => document.body.textContent.includes(words), {}, text);
  return { page, complaints, press, type, sees };
}

inFirefox("in Firefox, she joins a sealed sale, bids on a lot and a package, and sees her bill", async () => {
  const server = await serverForTest();
  const sale = await openSale(server, CLUB, { sealed: true });
  await sale.lodge(1);
  const { page, complaints, press, type, sees } = await open(`${server.origin}/join/${sale.id}#${sale.tokens.join}`);
  await type("Your name", "Fay\n");
  await type("Oars, pair", "12,50");
  await press("Add a package");
  await press("Bike");
  await press("Kayak");
  await type("Package 1", "700");
  await page.reload();
  await sees("Bike and Kayak for 700.00");
  await press("Save my bids");
  await sees("Your bids are saved");
  await sale.host("POST", "/start");
  // The reserves of the kayak and the oars, and Bo's 156.17 for the bike.
  await sees("You have 666.27 EUR to pay");
  await sees("Your receipt checks out");
  expect([complaints, await page.evaluate("document.documentElement.scrollWidth <= innerWidth")]).toEqual([[], true]);
});

inFirefox("in Firefox, her page answers the prices of a live auction", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, CLUB, { mechanism: "exact" }, [1, 2, 3]);
  const { complaints, press, type, sees } = await open(auction.link(0));
  await type("Bike", "1000");
  await press("I am ready");
  await sees("You have 900.00 EUR to pay");
  await sees("Your receipt checks out");
  expect([complaints, (await auction.viewOf(0)).lodged]).toEqual([[], false]);
});
