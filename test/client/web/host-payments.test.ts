import { describe, expect, test } from "vitest";
import { CHROMIUM, choose, fill, inspect, openBrowser, press, rowsOf, sees } from "../../support/browser.js";
import { call, openAuction, serverForTest } from "../../support/live.js";

const xor = (name, ...bids) => ({
  name,
  valuation: { type: "xor", bids: bids.map(([items, value]) => ({ items: [...items], value })) },
});
const LOCALS = {
  items: ["A", "B"],
  bidders: [xor("West", ["A", 10]), xor("East", ["B", 10]), xor("Both", ["AB", 10])],
};
const RING = {
  items: [..."ABC"],
  bidders: [
    xor("P", ["AB", 10]),
    xor("Q", ["BC", 11]),
    xor("R", ["AC", 12]),
    xor("S", ["AB", 9], ["BC", 8], ["AC", 7]),
  ],
};

describe.skipIf(!CHROMIUM)("the host", () => {
  test("runs one market under each payment rule, and sends no rule with another mechanism", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    const settings = async () => {
      await sees(host, "3 of 3 ready");
      const id = new URL(host.url()).pathname.split("/").at(-1);
      return (await call(server, server.operatorToken, "GET", `/auctions/${id}`)).json.auction.settings;
    };
    const owed = async () => {
      await press(host, "Start the auction");
      return (await rowsOf(host, "Lots and payments by bidder")).slice(1).map((row) => row.at(-1));
    };
    await choose(host, "Use a file or paste");
    await fill(host, { "Or paste it here": JSON.stringify(LOCALS) });
    await choose(host, "Enough to beat the losers");
    await sees(host, "Honest answers are best only under VCG");
    await sees(host, "Reserves are optional");
    await press(host, "Create the auction");
    expect(await owed()).toEqual(["5.00", "5.00", "0.00", "10.00"]);
    await sees(host, "West (bot)");

    await choose(host, "What they offered");
    await host.getByText("Deadlines and other settings").click();
    await fill(host, { "Good enough": "60" });
    await sees(host, "This is too large");
    await fill(host, { "Good enough": "0,7%" });
    await host.getByLabel("accept the best found").check();
    await sees(host, "may stop once it is within 0.7% of the best possible, or when its time is up");
    await inspect(host, "payments-core");
    await press(host, "Run again");
    expect(await settings()).toMatchObject({ payment: "bid", gap: 0.007, acceptBest: true });
    expect(await owed()).toEqual(["10.00", "10.00", "0.00", "20.00"]);
    await host.getByText("Deadlines and other settings").click();
    expect(await host.getByLabel("Good enough").inputValue()).toBe("0.7");

    await choose(host, "Allocate");
    await press(host, "Run again");
    const plain = await settings();
    expect([plain.mechanism, plain.payment, plain.gap, plain.acceptBest]).toEqual([
      "allocate",
      undefined,
      undefined,
      undefined,
    ]);
    expect(complaints).toEqual([]);
  });

  test("accepts the best found, and neither page then calls it the best", async () => {
    const server = await serverForTest();
    const { person, complaints, questions } = await openBrowser();
    const auction = await openAuction(server, RING, { mechanism: "exact", searchSeconds: 1e-6 });
    auction.others();
    const host = await person(`${server.origin}/host/${auction.id}#${auction.tokens.host}`, "desktop");
    const screen = await person(`${server.origin}/screen/${auction.id}#${auction.tokens.screen}`, "desktop");
    await sees(host, "Go on searching");
    await inspect(host, "payments-time-limit");
    await press(host, "Accept the best found");
    expect(questions.at(-1)).toContain("a longer search might find a better one");
    const { gap, bidders } = await auction.finished();
    expect(gap).toBeGreaterThan(0);
    await sees(host, "The search stopped early");
    const [least, most] = bidders.find(({ items }) => items.length > 0).paymentRange.map((amount) => amount.toFixed(2));
    await sees(host, `A finished search would charge ${least === most ? least : `between ${least} and ${most}`}`);
    expect(await host.locator(".card.featured").innerText()).not.toMatch(/Best possible|outbid|No other way/);
    await sees(screen, "The search was stopped early");
    await inspect(host, "payments-accepted");
    expect(complaints).toEqual([]);
  });

  test("sees the bidder's own deadline, and then that extra time is running", async () => {
    const server = await serverForTest();
    const { person } = await openBrowser();
    const auction = await openAuction(
      server,
      LOCALS,
      { mechanism: "exact", answerSeconds: 600, graceSeconds: 3000 },
      [1, 2],
    );
    await auction.stalling(0, () => true).reached;
    const host = await person("about:blank", "desktop");
    await host.clock.install();
    await host.goto(`${server.origin}/host/${auction.id}#${auction.tokens.host}`);
    expect(await host.getByRole("timer").innerText()).toMatch(/^(10:00|\d:\d\d)$/);
    await host.clock.setFixedTime(Date.now() + 700_000);
    await sees(host, "Time is up: waiting a little longer");
  });
});
