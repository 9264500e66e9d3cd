import { expect, test } from "vitest";
import { readAuction } from "../../../shared/files/read.js";

export const read = (content, options = {}) => readAuction(content, { fileName: "f", ...options });

export const SHEET = "Bidder,Café,Shed,Budget,Most items\nAnn,12.5,1200,,\nBo,3,,40,\nCy,1,2,,1\nReserve,,5,,\n";
export const MARKET = {
  items: [
    { name: "Café", reserve: 0 },
    { name: "Shed", reserve: 5 },
  ],
  bidders: [
    { name: "Ann", valuation: { type: "additive", values: { Café: 12.5, Shed: 1200 } } },
    { name: "Bo", valuation: { type: "budget-additive", values: { Café: 3 }, budget: 40 } },
    { name: "Cy", valuation: { type: "ranked", values: { Café: 1, Shed: 2 }, weights: [1] } },
  ],
};

export const itemNames = ({ market }) => market.items.map(({ name }) => name);
export const valuesOf = ({ market }) =>
  Object.fromEntries(market.bidders.map(({ name, valuation }) => [name, valuation.values]));

/** A test for each pair of a file and the message that it must get. */
export function refuses(cases) {
  test.each(cases)("bad file %# is refused with the place and the cause", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
}
