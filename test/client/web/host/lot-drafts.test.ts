import { expect, test } from "vitest";
import { draftOfLot, newLot, readLots, withSheet } from "../../../../client/web/host/lot-drafts.js";
import { readAuctionWith } from "../../../../shared/files/reader.js";
import { numberOf } from "../../../../shared/protocol/market.js";

const LOTS = ["Ticket", "Rope"].map((name) => ({ name, reserve: 15, quantity: 4 }));
const after = (sheet) => readLots(withSheet(LOTS.map(draftOfLot), readAuctionWith({}, sheet, {}).stated)).items;

test("a sheet sets a reserve back to 0 and a quantity back to 1, and an empty cell changes nothing", () => {
  expect(after("Item,Quantity,Reserve\nTicket,1,0\nRope,,\n")).toEqual([{ name: "Ticket", reserve: 0 }, LOTS[1]]);
});

test.each(["Item\nTicket\nRope\n", "Bidder,Ticket\nAnn,5\n", '{"items": ["Ticket"], "bidders": []}'])(
  "a file with no reserves or quantities leaves them alone: %j",
  (sheet) => expect(after(sheet)).toEqual(LOTS),
);

test("the lots keep their numbers when one is taken out, and a new one comes after them", () => {
  const left = ["A", "B", "C"].map((name, at) => draftOfLot({ name, reserve: 0 }, at)).toSpliced(1, 1);
  expect(readLots([...left, newLot(left, "D")]).items.map(numberOf)).toEqual(["1", "3", "4"]);
  expect([...readLots([left[0], { ...left[1], number: "1" }]).faults.values()]).toEqual([
    "Another lot has this number.",
  ]);
});
