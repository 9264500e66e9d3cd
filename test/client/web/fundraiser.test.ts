import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import {
  CHROMIUM,
  createSale,
  download,
  fill,
  inspect,
  openBrowser,
  picture,
  press,
  sees,
  unfold,
} from "../../support/browser.js";
import { scratchFolder, serveProcess } from "../../support/commands.js";
import { CLUB, fromNow, openSale, serverForTest, WEEK_MS, withAddresses } from "../../support/live.js";
import { mailServer } from "../../support/smtp.js";

const SHEET = [
  "Lot #,Title,Category,Description,Quantity,Starting bid",
  "101,Cake,Food,Three tiers of chocolate.,1,25",
  "102,Lamp,Home,Brass.,1,35",
  "103,Rug,Home,Wool.,1,45",
  "104,Tent,Outdoors,Sleeps four.,1,50",
  "105,Stove,Outdoors,Two burners.,1,10",
  "106,Gala ticket,Evenings,,4,15",
  ...Array.from({ length: 144 }, (_, at) => `${201 + at},Painting ${at + 1},Art,By class ${1 + (at % 6)}.,1,5`),
].join("\n");

const lotsShown = (page) => page.locator(".lot-words > strong").allInnerTexts();
const tick = (page, group, name) =>
  page
    .getByRole("group", { name: group })
    .getByRole("checkbox", { name: new RegExp(`^${name}\\b`) })
    .check();
const toggled = (page, name) => page.getByRole("button", { name, pressed: true }).waitFor();

async function save(page) {
  await press(page, "Save my bids");
  await sees(page, "Your bids are saved");
}

describe.skipIf(!CHROMIUM)("a parents' association", () => {
  test("takes a sale from the catalogue, through a lost link and the mail, to the last paid tick", async () => {
    const smtp = await mailServer();
    smtp.refusals.set("cy@exmaple.org", 550);
    const server = await serveProcess(scratchFolder(), { flags: smtp.flags });
    const { person, complaints, questions } = await openBrowser();

    // The host sets it up.
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    const id = await createSale(host, {
      name: "Spring fair",
      sheet: SHEET,
      people: ["Bo Berg <bo@example.org>", "Cy Dahl <cy@exmaple.org>"],
      closesAt: fromNow(WEEK_MS),
      more: {
        Organiser: "Hillside Parents",
        Contact: "fair@example.org",
        "How to pay and collect": "Collect in the gym on Saturday.",
        "Payment link": "https://pay.test/hillside/{amount}?note={reference}",
      },
    });
    await unfold(host, "Add many photos at once");
    const files = [
      ["101.png", "#b5562f"],
      ["lamp.png", "#c9a227"],
      ["103 rug.png", "#7a3b69"],
      ["IMG_0004.png", "#2f6fb5"],
    ];
    await host.locator("input[multiple]").setInputFiles(await Promise.all(files.map((file) => picture(host, ...file))));
    await sees(host, "Choose a lot for 1 file");
    await host.getByLabel("IMG_0004.png").selectOption("Tent");
    await press(host, "Save 4 photos");
    await sees(host, "4 photos are saved");
    await unfold(host, "Your name and logo");
    await host.getByLabel("Add a logo").setInputFiles(await picture(host, "logo.png", "#0d6b5d"));
    await host.getByLabel("Change logo").waitFor();
    await host.getByLabel("Let bidders see which lots have no bids").click();
    await sees(host, /The invitation did not reach Cy Dahl at cy@exmaple.org/);
    await inspect(host, "fair-lobby");
    await press(host, "Link for Cy Dahl");
    await fill(host, { "Email address of Cy Dahl": "cy@example.org" });
    await press(host, "Save");
    await host.getByText("did not reach").waitFor({ state: "detached" });
    const joinLink = await host.getByLabel("Join link", { exact: true }).inputValue();
    const screen = await person(await host.getByRole("link", { name: "Projector" }).getAttribute("href"), "desktop");
    await sees(screen, "Bo Berg");
    expect(await screen.locator("main").innerText()).not.toContain("@");

    // Ann looks at the lots, joins, and bids in every way at once.
    const ann = await person(joinLink);
    await sees(ann, "Hillside Parents");
    const photo = await ann.getByRole("img", { name: "Cake" }).boundingBox();
    expect([photo.width > 280, photo.y + photo.height < 740]).toEqual([true, true]);
    expect(await ann.evaluate("document.documentElement.scrollHeight")).toBeLessThan(5000);
    await inspect(ann, "fair-join");
    await press(ann, "Outdoors 2");
    await ann.getByLabel("Order of the lots").selectOption("Lowest reserve first");
    expect(await lotsShown(ann)).toEqual(["Stove", "Tent"]);
    await press(ann, "Show all lots");
    await fill(ann, { "Find a lot": "#203" });
    expect(await lotsShown(ann)).toEqual(["Painting 3"]);
    await press(ann, "Start bidding");
    await ann.keyboard.type("Ann Lee");
    await fill(ann, { "Your email address": "ann@example.org" });
    await press(ann, "Join");
    await fill(ann, { "Cake (": "100", "Lamp (": "100", "Rug (": "100", "Painting 1 (": "4" });
    await save(ann);
    await sees(ann, "Your bid of 4.00 on Painting 1 is under the reserve of 5.00");
    await press(ann, "Change my bids");
    await press(ann, "Add a package");
    for (const lot of ["Tent", "Stove"]) await tick(ann, "Lots in package 1", lot);
    await fill(ann, { "Package 1 is worth": "110" });
    await unfold(ann, "Set a limit");
    await fill(ann, { "all my lots together": "120" });
    await sees(ann, /Even if nobody else bids, you win only Cake, and not Lamp, Rug, Tent and Stove/);
    await press(ann, "Add an either-or");
    for (const lot of ["Lamp", "Rug"]) await tick(ann, "Either-or 1", lot);
    await inspect(ann, "fair-form");
    questions.answers.push(false);
    await press(ann, "Save my bids");
    expect(questions.at(-1)).toContain("Your limit of 120.00 EUR can cost you lots");
    await fill(ann, { "all my lots together": "" });
    await save(ann);
    for (const words of ["Cake for 100.00", "Lamp for 100.00, or else Rug for 100.00", "Tent and Stove for 110.00"])
      await sees(ann, words);
    await inspect(ann, "fair-saved");
    expect(await ann.locator("body").innerText()).not.toContain("VCG");

    // Bo comes by his invitation. The link in a later mail is another, and his browser still knows him.
    const bo = await person((await smtp.next("bo@example.org", /^Invitation/)).link);
    await fill(bo, { "Tent (": "130", "Cake (": "60" });
    await bo.locator(".lot-view", { hasText: "Gala ticket" }).getByText("No bids yet").waitFor();
    expect(await bo.locator(".lot-view", { hasText: "Cake" }).innerText()).not.toContain("No bids yet");
    await save(bo);
    await sees(host, "144 of 150 lots");
    await press(host, "Link for Bo Berg");
    await bo.goto(await host.getByLabel("Private link of Bo Berg", { exact: true }).inputValue());
    await sees(bo, "Tent is worth 130.00");

    // Ann has lost her phone. On a laptop she tries to join again, and is led back to her seat.
    await ann.context().close();
    const laptop = await person(joinLink, "desktop");
    await fill(laptop, { "Your name": "Ann L." });
    await press(laptop, "Join");
    await sees(laptop, "Have you joined before?");
    await smtp.next("ann@example.org", /^Your link/);
    await fill(laptop, { "The address that you or the host gave": "ann@example.org" });
    await press(laptop, "Send my link");
    await sees(laptop, "its link is on its way");
    await inspect(laptop, "fair-lost-link");
    await laptop.goto((await smtp.next("ann@example.org", /^Your link/)).link);
    await press(laptop, "Yes, on another device");
    await sees(laptop, "Tent and Stove for 110.00");

    // Cy joins again all the same, and bids for tickets from both seats.
    const cy = await person((await smtp.next("cy@example.org", /^Invitation/)).link);
    const again = await person(joinLink);
    await fill(again, { "Your name": "C. Dahl" });
    await press(again, "Join");
    await press(again, "No, I am someone else");
    for (const page of [cy, again]) {
      await fill(page, { "How many?": "2", "Each is worth": "20" });
      await save(page);
    }
    await sees(host, "one person with two seats: Cy Dahl and C. Dahl");

    // The close.
    await press(host, "Close bidding now");
    const reference = `${id.slice(0, 5).toUpperCase()}-3`;
    const mail = await smtp.next("ann@example.org", /^You won/);
    // Bo's 60 for the cake, and the lamp's reserve.
    expect(mail.text).toContain(`https://pay.test/hillside/95.00?note=${reference}`);
    await laptop.goto("about:blank");
    await laptop.goto(mail.link);
    for (const words of [
      "You have 95.00 EUR to pay",
      "Collect in the gym on Saturday.",
      "Your bid of 110.00 on Tent and Stove did not win: Tent went to someone else.",
      "Your bid of 100.00 on Rug gave way to its alternative",
      "Your receipt checks out",
    ])
      await sees(laptop, words);
    expect(await laptop.getByRole("link", { name: "Pay now" }).getAttribute("href")).toContain(
      `95.00?note=${reference}`,
    );
    await inspect(laptop, "fair-won");
    const transcript = await download(host, "Download transcript");

    // The treasurer takes over on her phone.
    await host.getByRole("link", { name: "Collect the payments" }).click();
    await unfold(host, "Collect on a phone");
    const treasurer = await person(await host.getByLabel("It is a host link").inputValue());
    // Bo pays what Ann's package offered above the stove's reserve.
    await sees(treasurer, /Outstanding, from 4 buyers\s*255.00 EUR/);
    await press(treasurer, "More for C. Dahl");
    await fill(treasurer, { "Why it is voided": "Joined twice" });
    await press(treasurer, "Void the win");
    await sees(again, "Your win was voided");
    await inspect(again, "fair-voided");
    await sees(treasurer, "Bid on by Ann Lee (100.00 EUR)");
    await press(treasurer, "Sell by hand: Rug");
    await treasurer.getByLabel("Buyer", { exact: true }).fill("Ann Lee");
    await fill(treasurer, { Price: "47,50" });
    await inspect(treasurer, "fair-collect");
    await press(treasurer, "Note the sale");
    await sees(laptop, "the organiser sold you Rug for 47.50 EUR");
    expect((await smtp.next("ann@example.org", /^Your bill has changed/)).text).toContain("142.50 EUR to pay");
    await press(treasurer, "Paid: Bo Berg");
    await toggled(treasurer, "Paid: Bo Berg");
    await press(treasurer, "Remind those who have not paid");
    await sees(treasurer, "2 reminders are on the way");
    expect((await smtp.next("cy@example.org", /^A reminder to pay/)).text).toContain("30.00 EUR to pay");
    for (const button of [
      "Collected: Bo Berg",
      "Paid: Cy Dahl",
      "Collected: Cy Dahl",
      "Collected: Ann Lee",
      "Paid: Ann Lee",
    ]) {
      await press(treasurer, button);
      await toggled(treasurer, button);
    }
    await sees(treasurer, "Everything is paid and collected");
    await sees(laptop, "You have paid 142.50 EUR. Thank you.");
    const { data } = Papa.parse((await download(treasurer, "Download the accounts")).trim(), { header: true });
    expect(data.at(-1)).toMatchObject({ Owes: "255.00", "Due now": "272.50", Paid: "272.50", Outstanding: "0.00" });
    await host.getByRole("link", { name: "Back to the result" }).click();
    expect(await download(host, "Download transcript")).toBe(transcript);
    await inspect(host, "fair-result");
    await host.getByRole("link", { name: "Slips to print" }).click();
    await sees(host, "Rug, after the close");
    await inspect(host, "fair-slips");
    expect(smtp.subjectsTo("bo@example.org")).toEqual(["Invitation: Spring fair", "You won: Spring fair"]);
    expect(complaints).toEqual([]);
  });

  test("with no mail server, writes from its own mail program", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const sale = await openSale(server, { ...withAddresses(CLUB), name: "Oars & more?bcc=spy@example.org" });
    const host = await person(`${server.origin}/host/${sale.id}#${sale.tokens.host}`, "desktop");
    await unfold(host, "Write from your own mail program");
    const mailto = new URL(await host.getByRole("link", { name: "Write to Bo" }).getAttribute("href"));
    expect([mailto.pathname, [...mailto.searchParams.keys()]]).toEqual(["bo@example.org", ["subject", "body"]]);
    expect(await download(host, "Download them for a mail merge")).toContain("Di,di@example.org,http");
    await inspect(host, "fair-mailto");
    const bo = await person(/http\S+/.exec(mailto.searchParams.get("body"))[0]);
    await fill(bo, { Bike: "150" });
    await save(bo);
    expect(complaints).toEqual([]);
  });
});
