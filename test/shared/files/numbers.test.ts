import { expect, test } from "vitest";
import { readAmount } from "../../../shared/files/numbers.js";

test("amounts read as people type them", () => {
  const texts = ["12,5", "12.5", "1 234,50", "1'234.5", "1.234.567", "0,125", "€ 7", ",5", "1,2345", "1,23,456"];
  expect(texts.map((text) => readAmount(text))).toEqual([
    12.5, 12.5, 1234.5, 1234.5, 1234567, 0.125, 7, 0.5, 1.2345, 123456,
  ]);
});

test("invisible characters in an amount do not count", () => {
  expect(readAmount("\u200f1\u202f200,50\u200e")).toBe(1200.5);
});
