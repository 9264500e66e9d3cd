import { expect, test } from "vitest";
import { abortBound, chooseK } from "../../../shared/draw/lottery.js";
import { expectNear } from "../../support/expectations.js";

test("k is the smallest whose abort bound is small enough", () => {
  const shapes = [
    [0, 3],
    [1, 5],
    [2, 6],
    [4, 9],
    [6, 10],
    [20, 60],
    [50, 100],
    [100, 300],
  ];
  expect(shapes.map(([seats, items]) => chooseK(seats, items))).toEqual([1, 1, 2, 4, 5, 7, 8, 10]);
  // Three seats: Pr[all three claim] = 1/27, and Pr[at least two] = 7/27.
  expectNear([abortBound(3, 2, 2), abortBound(3, 2, 1), abortBound(3, 2, 3)], [2 / 27, 14 / 27, 0], 1e-15);
});
