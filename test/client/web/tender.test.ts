import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openWorkbook } from "../../../shared/files/workbook/workbook.js";
import { writeWorkbook } from "../../../shared/files/workbook/write.js";
import {
  CHROMIUM,
  choose,
  fill,
  fillTime,
  inspect,
  openBrowser,
  press,
  privateLink,
  rowsOf,
  sees,
} from "../../support/browser.js";
import { lotwise, scratchFile } from "../../support/commands.js";
import { serverForTest, WEEK_MS } from "../../support/live.js";

function cellsOf(bytes, sheet) {
  const rows = [];
  openWorkbook(bytes, () => undefined, sheet).scan(({ cells }) => rows.push(cells));
  return rows;
}

async function saved(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return file.path();
}

async function addRule(page, sentence, number) {
  await page.getByLabel("A rule", { exact: true }).selectOption({ label: sentence });
  await page.getByRole("textbox", { name: "Number", exact: true }).fill(number);
  await press(page, "Add the rule");
}

describe.skipIf(!CHROMIUM)("in the browser", () => {
  async function buying(sheet) {
    const [server, browser] = [await serverForTest(), await openBrowser()];
    const buyer = await browser.person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    await choose(buyer, "A tender");
    await buyer.locator("input[type=file]").setInputFiles(scratchFile("lots.csv", sheet));
    await fill(buyer, { "Name of the tender": "Cleaning 2027" });
    await buyer.getByLabel("Currency").selectOption("EUR");
    return { buyer, ...browser };
  }

  test("a buyer and three suppliers go from the sheet to the letters", async () => {
    const { buyer, person, complaints, questions } = await buying(
      "Item,Quantity,Ceiling\nNorth,,900\nSouth,,800\nEast,,700\nGloves,5000,0.5\n",
    );
    await fill(buyer, { "Suppliers to invite": "Ash\nBirch\nCedar" });
    await fillTime(buyer, "Closing time", Date.now() + WEEK_MS);
    await addRule(buyer, "At most … suppliers", "2");
    await inspect(buyer, "tender-new");
    await press(buyer, "Create the tender");
    await sees(buyer, "0 of 3 answered");
    const pages = [];
    for (const name of ["Ash", "Birch", "Cedar"]) pages.push(await person(await privateLink(buyer, name)));
    const [ash, birch, cedar] = pages;

    // Ash types, slips a decimal, is asked, and mends it.
    await fill(ash, { "Price for North": "700", "Price for South": "6500", "Price for East": "640" });
    await sees(ash, "It is far above your other prices");
    questions.answers.push(false);
    await press(ash, "Save my offer");
    expect(questions.at(-1)).toMatch(/1 price looks odd:\nSouth for 6,500.00: far above/);
    await fill(ash, { "Price for South": "650" });
    await press(ash, "Add a package");
    for (const lot of ["North", "South"]) await ash.getByRole("checkbox", { name: lot }).check();
    await fill(ash, { "Price for all of package 1": "1200" });
    await sees(ash, "North and South together for 1,200.00.");
    await ash.getByText("Try a set of lots").click();
    for (const lot of ["North", "South", "East"])
      await ash.getByRole("group", { name: "Tick some lots" }).getByRole("checkbox", { name: lot }).check();
    await sees(ash, "1,840.00 EUR");
    await inspect(ash, "supplier-form");
    await press(ash, "Save my offer");
    await sees(ash, "Your offer is saved");
    const acknowledgement = await saved(ash, "Save the acknowledgement");
    expect(await ash.locator("main").innerText()).not.toMatch(/Birch|Cedar|ceiling|at most 2/);
    await inspect(ash, "supplier-saved");

    // Birch fills in the bid sheet, and adds a band.
    await birch.getByText("Use a spreadsheet").click();
    const [header, ...rows] = cellsOf(readFileSync(await saved(birch, "Download the bid sheet")));
    expect(header).toEqual(["Item", "Description", "Quantity", "Your price per unit (EUR)"]);
    const prices = { North: 720, East: 600, Gloves: 0.42 };
    const buffer = Buffer.from(
      writeWorkbook([{ name: "Bid sheet", rows: [header, ...rows.map((row) => [...row, prices[row[0]]])] }]),
    );
    await birch
      .locator("input[type=file]")
      .setInputFiles({ name: "bids.xlsx", mimeType: "application/octet-stream", buffer });
    await sees(birch, "3 prices were read");
    await press(birch, "More terms for Gloves");
    await press(birch, "Add a band");
    await birch.getByRole("textbox", { name: "Price per unit", exact: true }).fill("0.40");
    await birch.getByRole("textbox", { name: "From units" }).last().fill("3,000");
    await sees(
      birch,
      "Gloves at 0.42 each, for up to 2,999 units; or else Gloves at 0.40 each, for 3,000 to 5,000 units.",
    );
    await inspect(birch, "supplier-bands");
    await press(birch, "Save my offer");

    // Cedar saves, and then changes her offer.
    await fill(cedar, { "Price per unit for Gloves": "0.45", "Charge once": "50" });
    await press(cedar, "Save my offer");
    await press(cedar, "Change my offer");
    await fill(cedar, { "Price per unit for Gloves": "0.38" });
    await press(cedar, "Save my offer");
    await sees(cedar, "Your offer is saved");

    await sees(buyer, "3 of 3 answered");
    expect(await buyer.locator("main").innerText()).not.toMatch(/1,200|720|0\.38/);
    await inspect(buyer, "tender-lobby");
    await press(buyer, "Close the tender now");

    // Ash's package and East with Cedar's gloves: 1,200 + 640 + 1,950. A third supplier would save 40 on East.
    expect((await rowsOf(buyer, "The award by supplier")).slice(1)).toEqual([
      ["Ash North, South and East", "1,840.00"],
      ["Cedar 5,000 × Gloves", "1,950.00"],
      ["Total", "3,790.00 EUR"],
    ]);
    await sees(buyer, "3,900.00 EUR");
    await sees(buyer, "4,900.00 EUR");
    await buyer.getByRole("table", { name: "What each rule costs" }).getByText("40.00").waitFor();
    await buyer.getByText("Only for some suppliers").click();
    await buyer.getByRole("checkbox", { name: "Birch" }).check();
    await addRule(buyer, "At least … suppliers", "1");
    await fill(buyer, { "Name of the scenario": "Keep Birch" });
    await press(buyer, "Try this scenario");
    await buyer.getByRole("figure").getByText("+10.00").waitFor();
    await inspect(buyer, "tender-review");
    await press(buyer, "Award this");
    await sees(buyer, 'It was awarded under the scenario "Keep Birch"');
    const workbook = readFileSync(await saved(buyer, "Download the workbook"));
    expect(
      cellsOf(workbook, "Award")
        .slice(1, 4)
        .map(([name, , , due]) => [name, due]),
    ).toEqual([
      ["Ash", "1200"],
      ["Birch", "2600"],
      ["Cedar", "0"],
    ]);
    const checked = await lotwise("verify", await saved(buyer, "Download transcript"), "--receipt", acknowledgement);
    expect(checked.stdout).toMatch(/checks out[\s\S]*agrees with 1 receipt/);
    await inspect(buyer, "tender-awarded");

    await buyer.getByRole("link", { name: "Letters to the suppliers" }).click();
    const letterTo = (page, name) => page.getByRole("article", { name: `Letter to ${name}` }).innerText();
    expect(await letterTo(buyer, "Birch")).toMatch(/You are awarded East and 5,000 × Gloves, for 2,600.00 EUR/);
    expect(await letterTo(buyer, "Cedar")).toMatch(/We regret/);
    expect((await letterTo(buyer, "Cedar")).replace(/reference \w+/, "")).not.toMatch(/Ash|Birch|600|200/);
    await inspect(buyer, "tender-letters");
    for (const [at, name] of ["Ash", "Birch", "Cedar"].entries()) {
      expect(await letterTo(pages[at], name)).toBe(await letterTo(buyer, name));
      await sees(pages[at], "Your receipt checks out");
    }
    await inspect(birch, "supplier-letter");
    expect(complaints).toEqual([]);
  });

  test("quotes that came by mail are compared at once, and a lot without offers is no dead end", async () => {
    const { buyer, complaints } = await buying(
      "Item,Quantity,Ash,Birch,Budget\nGloves,100,2,3,4\nMops,10,9,8,11\nMoon,1,,,7\n",
    );
    await sees(buyer, /"Budget" does not look like a supplier's name/);
    await inspect(buyer, "table-question");
    await buyer.getByLabel("Role of Budget").selectOption("ignore");
    await press(buyer, "Compare the quotes");
    await sees(buyer, "No award is possible");
    await inspect(buyer, "tender-no-award");
    await fill(buyer, { "Ceiling for one unit of Moon": "7" });
    await press(buyer, "Set the ceiling of Moon");
    await sees(buyer, "287.00 EUR");
    await press(buyer, "Award this");
    await sees(buyer, "Letters to the suppliers");
    await sees(buyer, "A ceiling of 7.00 EUR was set on Moon after the close");
    expect(complaints).toEqual([]);
  });

  test("400 lanes fit a phone, the buyer enters a mailed quote, and a second round is confirmed", async () => {
    const lanes = Array.from({ length: 400 }, (_, at) => `Lane ${at + 1},20,900`);
    const { buyer, person, complaints } = await buying(["Item,Quantity,Ceiling", ...lanes].join("\n"));
    await fill(buyer, { "Suppliers to invite": "Ash\nBirch" });
    await fillTime(buyer, "Closing time", Date.now() + WEEK_MS);
    await press(buyer, "Create the tender");
    const ash = await person(await privateLink(buyer, "Ash"));
    await fill(ash, { "Find a lot": "lane 399" });
    await fill(ash, { "Price per unit for Lane 399": "800" });
    await press(ash, "Save my offer");
    await buyer.getByText("Enter quotes that came by mail").click();
    await fill(buyer, { "Or paste it here": "Item,Birch\nLane 1,850\n" });
    await press(buyer, "Enter the quotes of Birch");
    await sees(buyer, "2 of 2 answered");
    await press(buyer, "Close the tender now");
    await sees(buyer, "33,000.00 EUR");

    await buyer.getByText("Another round, or no award").click();
    await fillTime(buyer, "Closing time of the next round", Date.now() + WEEK_MS);
    await press(buyer, "Call another round");
    await ash.getByRole("link", { name: "Go to the next round" }).click();
    await sees(ash, "The buyer has seen the offers of the round before");
    await sees(ash, "Lane 399 at 800.00 each, for up to 20 units.");
    await press(ash, "Save my offer");
    await sees(buyer, "1 of 2 answered");
    expect(complaints).toEqual([]);
  });
});
