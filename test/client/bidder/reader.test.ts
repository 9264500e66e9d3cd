import { expect, test } from "vitest";
import { readMessage, sharedReader } from "../../../client/bidder/reader.js";
import { settingsSchema } from "../../../shared/protocol/settings.js";

const announcement = (k) =>
  JSON.stringify({
    type: "auction",
    protocol: 2,
    auction: {
      id: "a",
      name: "Sale",
      items: [{ name: "Bike", reserve: 0 }],
      seatCount: 2,
      settings: settingsSchema.parse({}),
      k,
      abortBound: 0,
      commitment: "0".repeat(64),
    },
  });

test("seats that share a reader share an announcement only while it stays the same", () => {
  const read = sharedReader();
  const first = read(announcement(2));
  expect(read(announcement(2))).toBe(first);
  expect(read(announcement(3))).toEqual(readMessage(announcement(3)));
  expect(read('{"type":"later"}')).toBeUndefined();
  expect(() => read(announcement("many"))).toThrow("auction.k");
});
