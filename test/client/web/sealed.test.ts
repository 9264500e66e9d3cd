import { describe, expect, test } from "vitest";
import { CHROMIUM, createSale, fill, inspect, openBrowser, press, privateLink, sees } from "../../support/browser.js";
import { fromNow, openSale, serverForTest, WEEK_MS } from "../../support/live.js";

describe.skipIf(!CHROMIUM)("in the browser", () => {
  async function sealedSale() {
    const [server, browser] = [await serverForTest(), await openBrowser()];
    const host = await browser.person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    await createSale(host, { sheet: "Item,Reserve\nCanoe,100\n", people: ["Ada"], closesAt: Date.now() + WEEK_MS });
    const sent = await privateLink(host, "Ada");
    const save = async (page, amount) => {
      await fill(page, { Canoe: amount });
      await press(page, "Save my bids");
      return page.getByLabel("Your private link").inputValue();
    };
    return { host, sent, save, ...browser };
  }

  test("she reads her bids on her own devices, and the host's link shows none", async () => {
    const { host, sent, save, person, complaints } = await sealedSale();
    const phone = await person(sent);
    await sees(phone, "Until the close, only you and whoever runs the server can read your bids");
    const own = await save(phone, "173");

    const laptop = await person(own, "desktop");
    await press(laptop, "Yes, on another device");
    await press(laptop, "Change my bids");
    await save(laptop, "100");
    await phone.reload();
    await sees(phone, "Canoe is worth 100");

    const snoop = await person(sent);
    await sees(snoop, "Saved, and sealed");
    expect(await snoop.locator("main").innerText()).not.toMatch(/173|worth/);
    await inspect(snoop, "sealed-concealed");
    await press(snoop, "Withdraw my bids");
    await sees(snoop, "Nothing counts until you save");
    await phone.reload();
    await sees(phone, "a link without your secret was used to withdraw your bids");
    await save(phone, "100");
    await press(host, "Close bidding now");
    await sees(phone, "You won 1 lot");
    await sees(phone, "Your receipt checks out");
    expect(complaints).toEqual([]);
  });

  test("a secret that the host put in her link is never saved under", async () => {
    const { sent, save, person } = await sealedSale();
    const planted = `${sent}.${"a".repeat(32)}`;
    expect(await save(await person(planted), "173")).not.toBe(planted);
    const snoop = await person(planted);
    await press(snoop, "Start afresh");

    // Nor if the host has saved something with it first.
    const baited = await save(snoop, "1");
    const ada = await person(baited);
    await press(ada, "No, someone sent me this link");
    await press(ada, "Start afresh");
    expect(await save(ada, "173")).not.toBe(baited);
  });

  test("no page takes amounts after the closing time, whatever its own clock says", async () => {
    const [server, { person }] = [await serverForTest(), await openBrowser()];
    const sale = await openSale(server);
    const late = await person("about:blank");
    await late.clock.install({ time: Date.now() - 3_600_000 });
    await late.goto(sale.link(0));
    await sale.host("POST", "/closing", { closesAt: fromNow(630_000) });
    await sees(late, /^(9|10) minutes left/);
    await sale.host("POST", "/start");
    await sees(late, "No amounts can be entered now");
    expect(await late.getByRole("textbox").count()).toBe(0);
  });
});
