import { expect, test } from "vitest";
import { hasDouble, likelyDoubles } from "../../../shared/collection/doubles.js";

const alike = (a, b) => [hasDouble({ name: a }, [{ name: b }]), hasDouble({ name: b }, [{ name: a }])];

test.each([
  ["Ann Lee", "ann lee"],
  ["Ann Lee", "Lee, Ann"],
  ["Ann Lee", "Ann L."],
  ["Ann Lee", "A. Lee"],
  ["Ann Lee", "Ann"],
  ["Ann Lee", "Ann Lee 2"],
  ["Ann Lee", "AnnLee"],
  ["Ann Lee", "Mrs Ann Lee (phone)"],
  ["José Núñez", "Jose Nunez"],
  ["Katherine Ward", "Katharine Ward"],
])("%s and %s may be one", (a, b) => expect(alike(a, b)).toEqual([true, true]));

test.each([
  ["Ann Lee", "Ann Moss"],
  ["Ann Lee", "Bo Lee"],
  ["Jon", "Jan"],
  ["Table 1", "Table 2"],
  ["A", "Ann"],
  ["🙂", "🙃"],
])("%s and %s are two", (a, b) => expect(alike(a, b)).toEqual([false, false]));

test("two names with one mailbox may be one", () => {
  const people = [
    { name: "Ann", email: "ann.lee@example.org" },
    { name: "Bo" },
    { name: "Mum", email: "AnnLee+x@Example.org" },
  ];
  expect(likelyDoubles(people)).toEqual([[people[0], people[2]]]);
});
