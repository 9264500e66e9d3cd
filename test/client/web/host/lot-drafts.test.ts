import { expect, test } from "vitest";
import { draftOfLot, readLots, withSheet } from "../../../../client/web/host/lot-drafts.js";
import { readAuctionWith } from "../../../../shared/files/reader.js";

const LOTS = ["Ticket", "Rope"].map((name) => ({ name, reserve: 15, quantity: 4 }));
const after = (sheet) => readLots(withSheet(LOTS.map(draftOfLot), readAuctionWith({}, sheet, {}).stated)).items;

test("a sheet sets a reserve back to 0 and a quantity back to 1, and an empty cell changes nothing", () => {
  expect(after("Item,Quantity,Reserve\nTicket,1,0\nRope,,\n")).toEqual([{ name: "Ticket", reserve: 0 }, LOTS[1]]);
});

test.each(["Item\nTicket\nRope\n", "Bidder,Ticket\nAnn,5\n", '{"items": ["Ticket"], "bidders": []}'])(
  "a file with no reserves or quantities leaves them alone: %j",
  (sheet) => expect(after(sheet)).toEqual(LOTS),
);
