/** Answers demand queries, with nothing added, and declines all else. */
export const basic =
  ({ honest }) =>
  (query) =>
    query.kind === "demand" ? honest({ ...query, more: undefined }) : null;

export const everyone = (market, strategy) => Object.fromEntries(market.bidders.map(({ name }) => [name, strategy]));

export const additive = (name, values) => ({ name, valuation: { type: "additive", values } });

export const xor = (name, ...bids) => ({
  name,
  valuation: { type: "xor", bids: bids.map(([items, value]) => ({ items: [...items], value })) },
});
