import { expect, test } from "vitest";
import { JavaRandom } from "../../../shared/markets/java-random.js";

// As OpenJDK 17 prints them. A bound just above 2³⁰ rejects about half of its draws.
test.each([
  [42n, [-5025562857975149833n, 0.6832234717598454, 0, 15, 595021505, 196118093, -1782466964123969572n]],
  [-7n, [4964420944606563203n, 0.6731811902798038, 0, 2, 677675436, 184135245, 3654801945766544498n]],
  [
    9223372036854775807n,
    [4961115982468162243n, 0.012269981921235296, 2, 9, 894294477, 857465478, -3206673117535979274n],
  ],
])("seed %s gives Java's numbers", (seed, numbers) => {
  const random = new JavaRandom(seed);
  const bounds = [3, 16, 2 ** 30 + 1, 2 ** 30 + 1];
  expect([
    random.nextLong(),
    random.nextDouble(),
    ...bounds.map((bound) => random.nextInt(bound)),
    random.nextLong(),
  ]).toEqual(numbers);
});
