import type { Bundle } from "../../../shared/bundles/bundles.js";
import type { Unit } from "../../../shared/draw/lottery.js";
import { finalClaim, gainQuery, itemsThat, settledPayment } from "../../../shared/draw/settlement.js";
import type { Reveal } from "../../../shared/protocol/result.js";
import { has } from "../../../shared/protocol/versions.js";
import { type Award, askValues, type DrawInput } from "../draw/outcome.js";
import { askOnce } from "../ports/oracle.js";
import type { Contest } from "./claims.js";

// The remark after Theorem 3.12: a bidder should never pay more than what she receives is worth to her. Only she
// knows that worth, so she commits to it one item at a time, each time before she sees the coin.

/** All claimants of a unit commit before it is revealed, so units share a step only if they share no claimant. */
function stepsOf(contests: readonly Contest[]): Contest[][] {
  const steps: { contests: Contest[]; busy: Set<number> }[] = [];
  for (const contest of contests) {
    const step = steps.find(({ busy }) => !contest.seats.some((seat) => busy.has(seat))) ?? {
      contests: [],
      busy: new Set(),
    };
    if (step.contests.push(contest) === 1) steps.push(step);
    for (const seat of contest.seats) step.busy.add(seat);
  }
  return steps.map((step) => step.contests);
}

/** Reveals the units step by step. Under the settled charge, each claimant first states her gain from the unit. */
export async function reveal(
  input: DrawInput,
  bundles: readonly Bundle[],
  contests: readonly Contest[],
  drawnSlot: (unit: Unit) => number,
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
  for (const [number, step] of (stated ? stepsOf(contests) : [contests]).entries()) {
    const claims = step.flatMap(({ seats, ...unit }) => seats.map((seat, rank) => ({ seat, unit, rank })));
    const queries = new Map(
      claims
        .filter(({ seat }) => stated && !silent.has(seat))
        .map(({ seat, unit }) => [seat, [gainQuery(bundles[seat], reveals[seat], unit.item)]]),
    );
    const answers = await askOnce<"gain">(input.oracle, { stage: "settling", step: `gain ${number + 1}` }, queries);
    for (const { seat, unit, rank } of claims) {
      if (!answers.has(seat)) silent.add(seat);
      reveals[seat].push({ ...unit, rank, gain: answers.get(seat)?.[0]?.gain ?? 0, won: drawnSlot(unit) === rank });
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
  const hasCeiling = has(book.version, "cappedClaims");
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
