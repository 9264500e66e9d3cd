import { expect, test } from "vitest";
import { peopleIn } from "../../../shared/files/people.js";

test.each([
  ["Ann Lee", [["Ann Lee"]]],
  ["Pat @ home", [["Pat @ home"]]],
  ["Lee, Ann", [["Lee, Ann"]]],
  ["Ann Lee <ann@example.org>", [["Ann Lee", "ann@example.org"]]],
  ['"Lee, Ann" <ann@example.org>;', [["Lee, Ann", "ann@example.org"]]],
  ["Ann\tLee\tann@example.org", [["Ann Lee", "ann@example.org"]]],
  ["ann@example.org;Ann Lee", [["Ann Lee", "ann@example.org"]]],
  ["Ann O'Lee (o'lee@example.org)", [["Ann O'Lee", "o'lee@example.org"]]],
  ["Ann <mailto:ann@example.org>", [["Ann", "ann@example.org"]]],
  ["ann.lee+sale@example.org", [["Ann Lee", "ann.lee+sale@example.org"]]],
  ['"ann@example.org" <ann@example.org>', [["Ann", "ann@example.org"]]],
  ["ann@example.org <ann@example.org>", [["Ann", "ann@example.org"]]],
  ["Ann <a@example.org>, Bo <b@example.org>; Cy", [["Ann", "a@example.org"], ["Bo", "b@example.org"], ["Cy"]]],
  [
    "a@example.org, b@example.org",
    [
      ["A", "a@example.org"],
      ["B", "b@example.org"],
    ],
  ],
])("%s", (line, people) => expect(peopleIn(line)).toEqual(people.map(([name, email]) => ({ name, email }))));

test("an address that could not be sent to is refused, and does not become part of a name", () => {
  expect(() => peopleIn("Ann <ann lee@example.org>")).toThrow("the address: must be an address such as");
  expect(() => peopleIn("a".repeat(30_000))).toThrow("too long");
});
