import { expect } from "vitest";

export function expectNear(actual, expected, slack = 1e-7) {
  const wanted = [expected].flat();
  expect([actual].flat().map((value, at) => (Math.abs(value - wanted[at]) <= slack ? wanted[at] : value))).toEqual(
    wanted,
  );
}

/** W and each W − W₋ᵢ, which do not depend on how ties break. */
export const optimumOf = ({ objective, bidders }) => [
  objective,
  ...bidders.map(({ share, vcgPayment }) => share - vcgPayment),
];

/** Within four standard errors. */
export function expectFrequency(hits, trials, probability) {
  expectNear(hits / trials, probability, 4 * Math.sqrt((probability * (1 - probability)) / trials) + 1e-12);
}
