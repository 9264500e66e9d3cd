import { ascending, type Bundle } from "../../../shared/bundles.js";
import { finalClaim, gainQuery, itemsThat, settledPayment } from "../../../shared/draw/settlement.js";
import type { Reveal } from "../../../shared/protocol/result.js";
import type { Claimants } from "../draw/claimants.js";
import { type Award, askValues, type DrawInput } from "../draw/outcome.js";
import { askOnce } from "../oracle.js";

// The remark after Theorem 3.12: a bidder should never pay more than what she receives is worth to her. Only she
// knows that worth, so she commits to it one item at a time, each time before she sees the coin.

/** All claimants of an item commit before it is revealed, so items share a step only if they share no claimant. */
function stepsOf(claimants: Claimants): number[][] {
  const steps: { items: number[]; busy: Set<number> }[] = [];
  for (const item of ascending(claimants.keys())) {
    const seats = claimants.get(item) ?? [];
    const step = steps.find(({ busy }) => !seats.some((seat) => busy.has(seat))) ?? { items: [], busy: new Set() };
    if (step.items.push(item) === 1) steps.push(step);
    for (const seat of seats) step.busy.add(seat);
  }
  return steps.map(({ items }) => items);
}

/** Reveals the items step by step. Under the settled charge, each claimant first states her gain from the item. */
export async function reveal(
  input: DrawInput,
  bundles: readonly Bundle[],
  claimants: Claimants,
  wins: (item: number, rank: number) => boolean,
): Promise<Reveal[][]> {
  const { k, settings } = input.book.terms;
  const reveals = bundles.map((): Reveal[] => []);
  const show = (seat: number): void =>
    input.onReveal?.(seat, {
      tentative: [...bundles[seat]],
      won: itemsThat(true, reveals[seat]),
      lost: itemsThat(false, reveals[seat]),
    });

  for (const seat of bundles.keys()) show(seat);
  // Silence is final. Were it not, a server could drop just those statements that the coins made cheap.
  const silent = new Set<number>();
  const stated = settings.charge === "settled" && k > 1;
  for (const [number, items] of (stated ? stepsOf(claimants) : [ascending(claimants.keys())]).entries()) {
    const claims = items.flatMap((item) => (claimants.get(item) ?? []).map((seat, rank) => ({ seat, item, rank })));
    const queries = new Map(
      claims
        .filter(({ seat }) => stated && !silent.has(seat))
        .map(({ seat, item }) => [seat, [gainQuery(bundles[seat], reveals[seat], item)]]),
    );
    const answers = await askOnce<"gain">(input.oracle, { stage: "settling", step: `gain ${number + 1}` }, queries);
    for (const { seat, item, rank } of claims) {
      if (!answers.has(seat)) silent.add(seat);
      reveals[seat].push({ item, rank, gain: answers.get(seat)?.[0]?.gain ?? 0, won: wins(item, rank) });
    }
    for (const seat of new Set(claims.map((claim) => claim.seat))) show(seat);
  }
  return reveals;
}

/** What each bidder won and owes. `bids` are those for the tentative bundles, and `due` has her share and its price. */
export async function charge(
  { book, oracle }: DrawInput,
  due: readonly Award[],
  bids: readonly number[],
  reveals: readonly Reveal[][],
): Promise<Award[]> {
  const { k, settings } = book.terms;
  const won = reveals.map((own) => itemsThat(true, own));
  const flat = settings.charge === "flat";
  const hasCeiling = book.version > 1;
  const claims = reveals.map((own, seat) => finalClaim(bids[seat], own, k, hasCeiling));
  // Unless it was capped, a settled claim is what her items are worth.
  const unstated = claims.map(({ capped }) => flat || capped);
  const values = await askValues(
    oracle,
    won.map((items, seat) => (unstated[seat] && items.length > 0 ? [items] : [])),
  );
  return due.map((award, seat): Award => {
    const { claim, capped } = claims[seat];
    const value = unstated[seat] ? (won[seat].length > 0 ? values[seat][0] : 0) : claim;
    const drawn = { ...award, won: won[seat], reveals: reveals[seat], value };
    if (flat) return { ...drawn, payment: award.vcgPayment };
    const payment = settledPayment(claim, award.share, award.vcgPayment);
    return { ...drawn, payment, ...(hasCeiling && { claim, complements: capped }) };
  });
}
