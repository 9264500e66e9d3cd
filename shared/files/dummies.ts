import { ascending, groupBy, range } from "../bundles/bundles.js";

/**
 * Works out who made which bid of a CATS file, which only says that each dummy good is sold at most once.
 * A bidder is all the bids of one dummy, or else a single bid, so "she wins at most one" adds no rule to the file's.
 * The `shared` dummies join bids of several bidders, and must be sold as lots so that no rule is lost either.
 */
export function biddersByDummies<Bid>(
  bids: readonly Bid[],
  dummiesOf: (bid: Bid) => number[],
): { bidders: Bid[][]; shared: Set<number> } {
  const dummies = bids.map(dummiesOf);
  const uses = groupBy(
    dummies.flatMap((list, bid) => list.map((dummy) => ({ dummy, bid }))),
    ({ dummy }) => dummy,
  );
  const groups = [...uses]
    .filter(([, list]) => list.length > 1)
    .map(([dummy, list]) => {
      const members = list.map(({ bid }) => bid);
      const scattered = members[members.length - 1] - members[0] >= members.length;
      return { dummy, members, scattered, alone: members.some((bid) => dummies[bid].length === 1) };
    });
  // Generators write a bidder's bids together, and her own dummy is on them whether or not they need another.
  groups.sort(
    (a, b) =>
      Number(a.scattered) - Number(b.scattered) ||
      Number(b.alone) - Number(a.alone) ||
      a.members.length - b.members.length,
  );

  const firstBidOfOwner = new Map<number, number>();
  for (const { members } of groups) {
    if (members.some((bid) => firstBidOfOwner.has(bid))) continue;
    for (const bid of members) firstBidOfOwner.set(bid, members[0]);
  }
  const ownerOf = (bid: number): number => firstBidOfOwner.get(bid) ?? bid;
  const shared = groups.filter(({ members }) => members.some((bid) => ownerOf(bid) !== ownerOf(members[0])));
  return {
    bidders: [...groupBy(range(bids.length), ownerOf).values()].map((own) => own.map((bid) => bids[bid])),
    shared: new Set(ascending(shared.map(({ dummy }) => dummy))),
  };
}
