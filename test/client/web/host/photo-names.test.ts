import { expect, test } from "vitest";
import { lotNamedBy } from "../../../../client/web/host/photo-names.js";

const ITEMS = [{ name: "Kayak" }, { name: "Café table" }, { name: "2 tickets", number: "17A" }, { name: "Rug" }];

test.each([
  ["kayak.JPG", 0],
  ["cafe_table.jpeg", 1],
  ["Cafe\u0301 table.png", 1],
  ["02.jpg", 1],
  ["Lot 4.webp", 3],
  ["17a - front.jpg", 2],
  ["2 tickets.jpg", 2],
  ["1-kayak.jpg", 0],
  ["3.jpg", undefined],
  ["1 rug.jpg", undefined],
  ["IMG_0001.jpg", undefined],
  ["2026-05-01 12.30.jpg", undefined],
  [".jpg", undefined],
])("%s is the photo of lot %s", (file, item) => expect(lotNamedBy(file, ITEMS)).toBe(item));
