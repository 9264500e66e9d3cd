import { expect, test } from "vitest";
import { itemNames, read, valuesOf } from "../samples.js";

const withStray = (text, byte) => Buffer.from(text).map((each) => (each === 0x3f ? byte : each));

test.each(["Théière,Bûche", "Стол,Полка", "椅子,本棚", "🎁,🎈"])("one stray byte leaves %s as it is", (lots) => {
  for (const mark of ["", "\ufeff"]) {
    const found = read(withStray(`${mark}Bidder,${lots}\r\nAnn,3,4\r\nRen?,1,2\r\n`, 0xe9));
    expect(itemNames(found).join()).toBe(lots);
    expect(Object.keys(valuesOf(found))).toEqual(["Ann", "René"]);
    expect(found.warnings).toEqual([expect.stringMatching(/line 3: a byte that is not UTF-8 .*1 in all.*"René"/)]);
  }
});

test("a file that is joined from two encodings has one René", () => {
  const bytes = Buffer.concat([
    Buffer.from("Bidder,Item,Bid\nRené,A,1\n"),
    Buffer.from("René,B,2\nZoë,B,3\n", "latin1"),
  ]);
  expect(valuesOf(read(bytes))).toEqual({ René: { A: 1, B: 2 }, Zoë: { B: 3 } });
});

test("a stray byte in an amount is never skipped", () => {
  expect(() => read(withStray("Bidder,Théière\nAnn,1?5\n", 0x81))).toThrow(/line 2, .*is not a number/);
});
