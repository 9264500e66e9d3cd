import { describe, expect, test } from "vitest";
import { marketOf } from "../../support/arbitraries.js";
import { CHROMIUM, fill, openBrowser, press, sees } from "../../support/browser.js";
import { openAuction, serverForTest } from "../../support/live.js";
import { openRelay } from "../../support/relay.js";

const MARKET = marketOf(["Kayak", "Tent"], [undefined, { type: "additive", values: { Kayak: 6, Tent: 3 } }]);

async function getReady(page) {
  await fill(page, { Kayak: "10", Tent: "8" });
  await press(page, "I am ready");
  await sees(page, "You are ready");
}

/** A headless browser has no screen and hides no tab, so this does to wake locks what a phone does. */
function pretendPhone() {
  const locks = [];
  let hidden = false;
  Object.defineProperty(document, "hidden", { get: () => hidden });
  navigator.wakeLock.request = async () => {
    if (hidden) throw new DOMException("the page is hidden", "NotAllowedError");
    const lock = { released: false, release: async () => Object.assign(lock, { released: true }) };
    locks.push(lock);
    return lock;
  };
  window.locksHeld = () => locks.filter(({ released }) => !released).length;
  window.setHidden = (now) => {
    hidden = now;
    if (hidden) for (const lock of locks) lock.release();
    document.dispatchEvent(new Event("visibilitychange"));
  };
}

describe.skipIf(!CHROMIUM)("in the browser", () => {
  test("a bidder and a host whose WebSocket handshakes get no reply finish by polling", async () => {
    const server = await serverForTest();
    const auction = await openAuction(server, MARKET, { mechanism: "exact" }, [1]);
    const relay = await openRelay(server, "ignore");
    const { person } = await openBrowser();
    const host = await person(`${relay.origin}/host/${auction.id}#${auction.tokens.host}`, "desktop");
    const page = await person(relay.through(auction.link(0)));
    await fill(page, { Kayak: "10", Tent: "8" });
    await press(page, "I am ready");
    await sees(page, "Your receipt checks out");
    await sees(host, "Who gets what");
    expect((await auction.finished()).bidders[0]).toMatchObject({ items: ["Kayak", "Tent"], payment: 9, frozen: [] });
  });

  test("a line that dies in silence is shown to the bidder and the host, and taken up again", async () => {
    const server = await serverForTest();
    const auction = await openAuction(server, MARKET, { autoStart: false }, [1]);
    const relay = await openRelay(server);
    const { person } = await openBrowser();
    const hostLink = `${server.origin}/host/${auction.id}#${auction.tokens.host}`;
    const [host, cutOffHost] = [await person(hostLink, "desktop"), await person(relay.through(hostLink), "desktop")];
    const page = await person(relay.through(auction.link(0)));
    await getReady(page);
    await sees(cutOffHost, "2 of 2 ready");

    relay.dead = true;
    await Promise.all([
      sees(page, "The connection is lost"),
      sees(cutOffHost, "The connection is lost"),
      sees(host, /offline/i),
    ]);
    relay.dead = false;
    await auction.host("POST", "/start");
    await sees(page, "Your receipt checks out");
    await sees(cutOffHost, "Who gets what");
  });

  test("the screen stays on from the lobby through step mode and the draw, also after a tab switch", async () => {
    const market = marketOf(["Kayak", "Tent"], [undefined, { type: "additive", values: { Tent: 30 } }]);
    const auction = await openAuction(await serverForTest(), market, { mechanism: "lottery", autoStart: false });
    const page = await (await openBrowser()).person(auction.link(0));
    await page.evaluate(pretendPhone);
    const expectHeld = (count) => expect.poll(() => page.evaluate("locksHeld()"), { timeout: 30_000 }).toBe(count);
    const switchTabs = async () => {
      await page.evaluate("setHidden(true)");
      await expectHeld(0);
      await page.evaluate("setHidden(false)");
      await expectHeld(1);
    };
    await getReady(page);
    await expectHeld(1);
    await switchTabs();

    await page.getByLabel("Let me approve each answer").check();
    const rival = auction.stalling(1, ({ kind }) => kind === "gain");
    await auction.until(({ seats }) => seats[1].ready);
    await auction.host("POST", "/start");
    await sees(page, "Round 1: your answer");
    await expectHeld(1);
    await switchTabs();

    await press(page, "Answer the rest for me");
    await sees(page, "You are in the draw");
    await expectHeld(1);
    rival.release();
    await sees(page, "Your receipt checks out");
    await expectHeld(0);
  });
});
