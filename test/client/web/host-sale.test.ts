import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { connectPlain } from "../../../client/bidder/plain-socket.js";
import { Seat } from "../../../client/bidder/seat.js";
import { parseLink } from "../../../shared/protocol/links.js";
import {
  CHROMIUM,
  choose,
  download,
  fill,
  inspect,
  openBrowser,
  press,
  rowsOf,
  sees,
  unsealNext,
} from "../../support/browser.js";
import { CLUB, call, handleOn, openSale, serverForTest } from "../../support/live.js";

const YEAR = new Date().getFullYear() + 2;
const SHEET = `Item,Description,Quantity,Reserve
Bike,"Blue, 21 gears",1,100
"Oars, pair",Ash,1,10.10
Kayak,,1,500
Ticket,Gala night,3,
Anchor,,1,5`;
const additive = (values) => ({ type: "additive", values });

/** A camera's photo: large, lying on its side, and with a note of where it was taken. */
async function cameraPhoto(page) {
  const url = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 3000, height: 2000 });
    const context = canvas.getContext("2d");
    for (const [at, fillStyle] of ["#9cd", "#48a", "#264"].entries())
      Object.assign(context, { fillStyle }).fillRect(1000 * at, 0, 1000, 2000);
    return canvas.toDataURL("image/jpeg");
  });
  const jpeg = Buffer.from(url.split(",")[1], "base64");
  const turned = Buffer.from("4578696600004d4d002a00000008000101120003000000010006000000000000", "hex");
  const exif = Buffer.concat([turned, Buffer.from("GPS 52.52N")]);
  const segment = Buffer.concat([Buffer.from([0xff, 0xe1, 0, exif.length + 2]), exif]);
  const buffer = Buffer.concat([jpeg.subarray(0, 2), segment, jpeg.subarray(2), Buffer.alloc(3 * 2 ** 20)]);
  return { name: "bike.jpg", mimeType: "image/jpeg", buffer };
}

async function printed(page, name) {
  await page.emulateMedia({ media: "print" });
  const text = await page.locator("body").innerText();
  if (process.env.SCREENSHOTS) await page.pdf({ path: join(process.env.SCREENSHOTS, `${name}.pdf`), format: "A4" });
  await page.emulateMedia({ media: null });
  return text;
}

describe.skipIf(!CHROMIUM)("the host of a sale", () => {
  test("creates it from a sheet, edits it, closes it, bills the winners and deletes it", async () => {
    const server = await serverForTest();
    const { person, complaints, questions } = await openBrowser();
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop", {
      timezoneId: "Europe/Berlin",
    });
    await choose(host, "A sale with a closing time");
    expect(await host.getByRole("radio", { name: /example|Lottery/ }).count()).toBe(0);
    await fill(host, { "Lots, one to a line": `Bike\n\n${"x".repeat(101)}` });
    await sees(host, /Lots, line 3 .*at most 100 characters/);
    await choose(host, "Use a file or paste");
    await fill(host, { "Or paste it here": "Bidder,Bike\nAnn,5" });
    await sees(host, "those in this file are left out");
    await sees(host, "Gets a link");
    await fill(host, {
      "Or paste it here": SHEET,
      "People to invite": "Ann\nBo\nCy\nDi\nEd",
      "Name of the auction": "Boat club sale",
      "Note to bidders": "Pay at the bar.",
    });
    await host.getByLabel("Currency").selectOption("EUR");
    await fill(host, { "Description of Kayak": "Two seats" });
    await sees(host, "1 lot has no reserve");
    await press(host, "Create the auction");
    await sees(host, "Give the day and the time");
    await host.getByLabel("Closing time", { exact: true }).fill("2020-01-01T18:00");
    await sees(host, "This time has passed");
    await host.getByLabel("Closing time", { exact: true }).fill(`${YEAR}-07-10T18:00`);
    await inspect(host, "sale-create");
    await unsealNext(host);
    await press(host, "Create the auction");
    await sees(host, "When bidding closes");

    await sees(host, new RegExp(`10 July ${YEAR}.* 18:00 CEST`));
    const id = new URL(host.url()).pathname.split("/").at(-1);
    const stored = async () => (await call(server, server.operatorToken, "GET", `/auctions/${id}`)).json.auction;
    expect((await stored()).settings).toMatchObject({
      purpose: "sale",
      mechanism: "exact",
      closesAt: `${YEAR}-07-10T16:00:00.000Z`,
    });
    expect(await host.getByRole("button", { name: /bot|Deal/ }).count()).toBe(0);
    const code = await host.getByLabel("Join code").innerText();
    expect((await call(server, "", "POST", "/join-code", { code })).json.auction).toBe(id);

    await host
      .getByLabel("Add a photo of Bike")
      .setInputFiles({ name: "bike.jpg", mimeType: "image/jpeg", buffer: Buffer.from("<svg/>") });
    await sees(host, "is not a picture");
    await host.getByLabel("Add a photo of Bike").setInputFiles(await cameraPhoto(host));
    const photo = host.getByRole("img", { name: "Bike" });
    await photo.scrollIntoViewIfNeeded();
    expect(
      await photo.evaluate((image) => image.decode().then(() => [image.naturalWidth, image.naturalHeight])),
    ).toEqual([853, 1280]);
    const served = Buffer.from(await (await fetch(server.origin + (await photo.getAttribute("src")))).arrayBuffer());
    expect(served.includes("GPS")).toBe(false);

    const links = (await download(host, "Download all private links")).match(/http\S+/g);
    const seats = links.map((link) => parseLink("bid", link));
    const sale = handleOn(server, undefined, { id, seats, tokens: { host: server.operatorToken } });
    await sale.lodge(0, additive({ Bike: 300.5, "Oars, pair": 40 }));
    await sale.lodge(1, additive({ Bike: 156.17, Ticket: [20, 20], Anchor: 9 }));
    await sale.lodge(2, additive({ Kayak: 450 }));
    await sees(host, "3 of 5 ready");

    await press(host, "Edit the lots");
    await fill(host, { "Name of lot 1": "Kayak" });
    await sees(host, "Another lot has this name");
    await fill(host, { "Name of lot 1": "Road bike" });
    await press(host, "Take out Anchor");
    await press(host, "Add a lot");
    await fill(host, { "Name of lot 5": "Flag" });
    await host.getByText("Add or update lots from a sheet").click();
    await fill(host, { "Or paste it here": "Item\tReserve\nTicket\t7.5\nRope\t2" });
    await press(host, "Save the lots");
    await sees(host, "The sheet is not in the list yet");
    await press(host, "Put these in the list");
    await inspect(host, "sale-edit");
    await press(host, "Save the lots");
    await host.getByRole("img", { name: "Road bike" }).waitFor();
    expect(questions.at(-1)).toContain("offering fewer of: Anchor.");
    expect((await stored()).items).toEqual([
      { name: "Road bike", reserve: 100, description: "Blue, 21 gears", photo: expect.any(String) },
      { name: "Oars, pair", reserve: 10.1, description: "Ash" },
      { name: "Kayak", reserve: 500, description: "Two seats" },
      { name: "Ticket", reserve: 7.5, quantity: 3, description: "Gala night" },
      { name: "Flag", reserve: 0 },
      { name: "Rope", reserve: 2 },
    ]);

    const di = new Seat(seats[3], {
      connector: connectPlain,
      onState: (_, { ready }) => ready || di.bidWith(additive({ "Road bike": 900 })),
    });
    await sees(host, "4 of 5 ready");
    di.close();
    await sees(host, "3 of 5 ready");
    await sees(host, "have left without saving any bids on the server: Di.");

    await press(host, "Move the closing time");
    await host.getByLabel("New closing time").fill(`${YEAR}-12-04T18:00`);
    await press(host, "Save the time");
    await sees(host, "Move the closing time");
    expect((await stored()).settings.closesAt).toBe(`${YEAR}-12-04T17:00:00.000Z`);
    await inspect(host, "sale-lobby");

    await press(host, "Close bidding now");
    expect(questions.at(-1)).toMatch(/have left without saving .*: Di\.\s+Not here, and no bids saved: Ed\./);
    await sees(host, "Value created (after taking off reserves)");
    // Ann pays Bo's bid for the bike and the reserve of the oars; Bo pays two reserves.
    expect(await rowsOf(host, "Lots and payments by bidder")).toEqual([
      ["Bidder and lots", "Their bid", "Owes, EUR"],
      ["Ann Road bike; Oars, pair", "340.50", "166.27"],
      ["Bo 2 × Ticket", "40.00", "15.00"],
      ["Cy Nothing: no bid was above the reserve", "0.00"],
      ["Di Nothing: no bids were received", "0.00"],
      ["Ed Nothing: no bids were received", "0.00"],
      ["Total", "181.27 EUR"],
    ]);
    await sees(host, "Without Ann, Bo would have had Road bike");
    expect(await download(host, "Download who owes what")).toContain(",Total,181.27,EUR");
    await inspect(host, "sale-result");

    await host.getByRole("link", { name: "Slips to print" }).click();
    await sees(host, "One slip for each winner");
    await inspect(host, "sale-slips");
    const slips = (await printed(host, "sale-slips")).replace(/\s+/g, " ");
    expect(slips).toMatch(
      /^Boat club sale Ann Road bike Oars, pair .*110\.10 EUR .*56\.17 EUR To pay 166\.27 EUR Give this reference with your payment: \w{5}-1 Pay at the bar\. Boat club sale Bo 2 × Ticket .*To pay 15\.00 EUR .*-2 Pay at the bar\.$/,
    );
    expect(slips).not.toContain("340");
    await host.getByRole("link", { name: "Back to the result" }).click();
    await host.getByRole("link", { name: "List to print" }).click();
    expect((await rowsOf(host, "Who owes what")).slice(1)).toEqual([
      ["Ann Road bike; Oars, pair", "166.27", ""],
      ["Bo 2 × Ticket", "15.00", ""],
      ["Total", "181.27 EUR", ""],
    ]);
    await inspect(host, "sale-list");
    expect(await printed(host, "sale-list")).not.toMatch(/Print|Back to/);

    await host.getByRole("link", { name: "Back to the result" }).click();
    await host.getByText("Delete this auction").click();
    await press(host, "Delete it for good");
    await sees(host, "The auction is deleted");
    expect(questions.at(-1)).toContain("the record of who owes what");
    expect((await call(server, server.operatorToken, "GET", `/auctions/${id}`)).status).toBe(404);
    await inspect(host, "sale-deleted");
    expect(complaints).toEqual([]);
  });

  test("is asked before a change of currency, cannot save over another edit, and holds the sale again", async () => {
    const server = await serverForTest();
    const { person, complaints, questions } = await openBrowser();
    const sale = await openSale(server);
    await sale.lodge(0);
    const host = await person(`${server.origin}/#${server.operatorToken}`, "desktop");
    await sees(host, "Closes on");
    await host.goto(`${server.origin}/host/${sale.id}`);
    const currency = async () => (await sale.host("GET", "")).json.auction.currency;
    await press(host, "Edit the lots");
    await host.getByLabel("Currency").selectOption("JPY");
    questions.answers.push(false);
    await press(host, "Save the lots");
    expect([questions.at(-1), await currency()]).toEqual([expect.stringContaining("100 EUR becomes 100 JPY"), "EUR"]);
    await press(host, "Save the lots");
    await sees(host, "Reserve 500 JPY");

    await press(host, "Edit the lots");
    expect((await sale.host("POST", "/lots", { items: CLUB.items.slice(1) })).json).toEqual({ revision: 2 });
    await sees(host, "edited somewhere else meanwhile");
    expect(await host.getByRole("button", { name: "Save the lots" }).isDisabled()).toBe(true);

    await press(host, "Close bidding now");
    await host.getByText("Hold this sale again").click();
    await host.getByLabel("Closing time").fill(`${YEAR}-07-10T18:00`);
    await press(host, "Run again");
    await sees(host, `10 July ${YEAR}`);
    expect(await host.getByRole("button", { name: /bot|Deal/ }).count()).toBe(0);
    expect(complaints).toEqual([]);
  });
});
