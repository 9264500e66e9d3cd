import { ascending, type Bundle } from "../../../shared/bundles.js";
import { slotOf, tentativeOf } from "../../../shared/draw/lottery.js";
import { finalClaim, gainQuery, itemsThat, settledPayment, shareOf } from "../../../shared/draw/settlement.js";
import type { Reveal } from "../../../shared/protocol/result.js";
import { askOnce } from "../oracle.js";
import { claimantsOf } from "../rounding/fractional.js";
import { type Award, askValues, type DrawInput, type Outcome } from "./outcome.js";

type Claimants = ReadonlyMap<number, readonly number[]>;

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

export interface Coins {
  /** Each seat's tentative bundle, with the w* that she bid for it. */
  tentative: ({ items: Bundle; value: number } | undefined)[];
  slotOf(item: number): number;
}

/** Reveals the items step by step. Under the settled charge, each claimant first states her gain from the item. */
async function reveal(input: DrawInput, coins: Coins, claimants: Claimants): Promise<Reveal[][]> {
  const { k, settings } = input.book.terms;
  const bundles = coins.tentative.map((bid) => bid?.items ?? []);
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
      reveals[seat].push({ item, rank, gain: answers.get(seat)?.[0]?.gain ?? 0, won: coins.slotOf(item) === rank });
    }
    for (const seat of new Set(claims.map((claim) => claim.seat))) show(seat);
  }
  return reveals;
}

/** Steps 3 and 4 of the lottery and its settlement, for one fall of the coins. */
export async function settleLottery(input: DrawInput, coins: Coins): Promise<Outcome> {
  const { k, settings } = input.book.terms;
  const claimants = claimantsOf(coins.tentative.map((bid) => bid?.items ?? []));
  const nothing = input.entries.map(({ bundles, vcgPayment }): Award => {
    const share = shareOf(bundles);
    return { won: [], share, vcgPayment, value: 0, payment: 0, reveals: [] };
  });
  if ([...claimants.values()].some((seats) => seats.length > k))
    return { aborted: true, awards: nothing, reasonFor: () => "aborted" };

  const reveals = await reveal(input, coins, claimants);
  const won = reveals.map((own) => itemsThat(true, own));
  const flat = settings.charge === "flat";
  const hasCeiling = input.book.version > 1;
  const claims = reveals.map((own, seat) => finalClaim(coins.tentative[seat]?.value ?? 0, own, k, hasCeiling));
  // Unless it was capped, a settled claim is what her items are worth.
  const unstated = claims.map(({ capped }) => flat || capped);
  const values = await askValues(
    input.oracle,
    won.map((items, seat) => (unstated[seat] && items.length > 0 ? [items] : [])),
  );
  const awards = nothing.map((award, seat): Award => {
    const { claim, capped } = claims[seat];
    const value = unstated[seat] ? (won[seat].length > 0 ? values[seat][0] : 0) : claim;
    const drawn = { ...award, won: won[seat], reveals: reveals[seat], value };
    if (flat) return { ...drawn, payment: award.vcgPayment };
    const payment = settledPayment(claim, award.share, award.vcgPayment);
    return { ...drawn, payment, ...(hasCeiling && { claim, complements: capped }) };
  });
  return { aborted: false, awards, reasonFor: (item) => (claimants.has(item) ? "empty-slot" : "not-drawn") };
}

export function drawLottery(input: DrawInput): Promise<Outcome> {
  const { entries, drawSeed, book } = input;
  return settleLottery(input, {
    tentative: entries.map(({ bundles }, seat) => tentativeOf(drawSeed, seat, bundles)),
    slotOf: (item) => slotOf(drawSeed, item, book.terms.k),
  });
}
