import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { marketOf } from "../../support/arbitraries.js";
import { CHROMIUM, choose, fill, inspect, openBrowser, sees, unfold } from "../../support/browser.js";
import { openAuction, serverForTest } from "../../support/live.js";

const WORKBOOK = "test/fixtures/files/xlsxwriter.xlsx";
const csv = (text, encoding) => ({ name: "bids.csv", mimeType: "text/csv", buffer: iconv.encode(text, encoding) });
const give = (page, file) => page.locator("input[type=file]").setInputFiles(file);

describe.skipIf(!CHROMIUM)("files in the browser", () => {
  test("the host's page reads a workbook and a code page, and refuses typed lookalikes", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    await fill(host, { "Lots, one to a line": "Big hall\nBig  hall" });
    await sees(host, "both look like");

    await choose(host, "Use a file or paste");
    await give(host, WORKBOOK);
    await sees(host, /Café and Shed/);
    await give(host, csv("Bidder,Item,Bid\nИван,Стол,5\nМария,Полка,7\n", "windows-1251"));
    await sees(host, "Wants Полка");
    await sees(host, "choose the encoding above");
    await inspect(host, "code-page");
    await host.getByLabel("Encoding").selectOption("windows-1252");
    await sees(host, "Wants Ñòîë");
    expect(complaints).toEqual([]);
  });

  test("the bidder's page asks for CSV in place of a workbook, and reads that", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const auction = await openAuction(server, marketOf(["Café", "Shed"], [undefined]), {}, []);
    const page = await person(auction.link(0));
    await unfold(page, "Bid from a file");
    await give(page, WORKBOOK);
    await sees(page, "Save the sheet as CSV");
    await give(page, csv("Bidder,Item,Bid\nAnn,Café,5\n", "windows-1252"));
    await sees(page, "Using bids.csv");
    expect(complaints).toEqual([]);
  });
});
