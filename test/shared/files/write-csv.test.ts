import { expect, test } from "vitest";
import { toCsv } from "../../../shared/files/write-csv.js";

test("text that a spreadsheet would run stays text, and numbers stay numbers", () => {
  expect(
    toCsv(
      ["a", "b"],
      [
        ["=1+1", -2],
        ["@x", 0.5],
      ],
    ),
  ).toBe('\ufeffa,b\r\n"\'=1+1",-2\r\n"\'@x",0.5\r\n');
});
