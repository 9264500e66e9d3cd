import type { Answer, Bid, Part, Query } from "../../shared/protocol/queries.js";

/** Answers one query. `undefined` is silence, which freezes her. */
export type Player = (query: Query) => Answer | undefined;

export interface Position {
  /** Her truthful answers. */
  honest: Player;
  /** The truthful answers of the bidder in the next seat. */
  neighbour: Player;
}

/** A way to play. Under any strategy but the honest one, her queries price every item of the auction. */
export type Strategy = (position: Position) => Player;

/** Plays as if all her values were `factor` times what they are. */
export function scaled(player: Player, factor: number): Player {
  const restate = ({ items, value }: Bid): Bid => ({ items, value: value * factor });
  return (query) => {
    const prices = "prices" in query ? { prices: query.prices.map((price) => price / factor) } : {};
    const tiers = "tiers" in query && { tiers: query.tiers?.map((tier) => ({ ...tier, price: tier.price / factor })) };
    const answer = player({
      ...query,
      ...prices,
      ...tiers,
      ...(query.kind === "list" && { floor: query.floor / factor }),
    });
    if (!answer || "nonce" in answer) return answer;
    if ("gain" in answer) return { gain: answer.gain * factor };
    const sketch = "sketch" in answer && {
      sketch: answer.sketch?.map((part) => part.with(2, part[2] * factor) as Part),
    };
    if ("bids" in answer) return { bids: answer.bids.map(restate), ...sketch };
    return "items" in answer
      ? { ...restate(answer), more: answer.more?.map(restate), ...sketch }
      : { value: answer.value * factor };
  };
}

/** Plays `first` for so many queries, and `then` ever after. */
export function switching(first: Player, queries: number, then: Player): Player {
  let asked = 0;
  return (query) => (asked++ < queries ? first : then)(query);
}

export const STRATEGIES = {
  shade: ({ honest }) => scaled(honest, 0.7),
  inflate: ({ honest }) => scaled(honest, 1.5),
  imitate: ({ neighbour }) => neighbour,
  "go-silent": ({ honest }) => switching(honest, 2, () => undefined),
  contradict: ({ honest }) => {
    const moods = [scaled(honest, 0.5), honest, scaled(honest, 1.5)];
    let asked = 0;
    return (query) => moods[asked++ % moods.length](query);
  },
  "inflate-late": ({ honest }) => switching(honest, 6, scaled(honest, 3)),
  "deny-gains":
    ({ honest }) =>
    (query) =>
      query.kind === "gain" ? { gain: 0 } : honest(query),
  "overstate-gains":
    ({ honest }) =>
    (query) =>
      query.kind === "gain" ? { gain: Number.MAX_VALUE } : honest(query),
} satisfies Record<string, Strategy>;

export type StrategyName = keyof typeof STRATEGIES;
