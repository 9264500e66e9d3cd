import { runAuction } from "../../server/index.js";

export const copy = (document) => JSON.parse(JSON.stringify(document));
export const altered = (document, alter) => {
  const own = copy(document);
  alter(own);
  return own;
};
export const OTHER_HASH = "ab".repeat(32);

export const leavesOf = (value, path = []) =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, child]) => leavesOf(child, [...path, key]))
    : [path];

export function nudge(document, path, replacement = undefined) {
  const holder = path.slice(0, -1).reduce((parent, key) => parent[key], document);
  const value = holder[path.at(-1)];
  const other = {
    number: () => (value > 1e15 ? value / 2 : value + 1),
    boolean: () => !value,
    string: () => (value.length === 64 ? OTHER_HASH : `${value}x`),
    object: () => 0,
  };
  holder[path.at(-1)] = replacement === undefined ? other[typeof value]() : replacement;
}

/** The run with the first seed at which some bidder's result `fits`. */
export async function runUntil(market, options, fits) {
  for (let seed = 0; ; seed++) {
    const run = await runAuction(market, { ...options, seed });
    if (run.result.bidders.some(fits)) return run;
  }
}
