import { LotwiseError } from "../../shared/basics/errors.js";
import { sum } from "../../shared/bundles/bundles.js";
import { randomHex } from "../../shared/draw/hash.js";
import type { SettingsInput } from "../../shared/protocol/settings.js";
import { allMechanisms, mechanismOf } from "../mechanism/registry.js";
import { type Simulation, type SimulationOptions, type Solved, simulate, solveOnce } from "./simulate.js";
import { STRATEGIES, type StrategyName } from "./strategies.js";
import { type Estimate, Tally } from "./tally.js";
import type { AuctionInput } from "./trial.js";

export interface Comparison {
  simulations: Simulation[];
  /** Why a mechanism is missing: a valuation too large for it, or its time limit. */
  skipped: string[];
}

/** Every mechanism and every rounding on one market. */
export function compareMechanisms(input: AuctionInput, options: SimulationOptions): Promise<Comparison> {
  return compareWith(input, options);
}

/** The same, where one of the runs is `known` already. */
export async function compareWith(
  input: AuctionInput,
  options: SimulationOptions,
  known?: Simulation,
): Promise<Comparison> {
  const variants = allMechanisms().flatMap(([mechanism, { variants, paymentVariants }]) =>
    (variants?.(input.bidders.length) ?? [{}]).map(
      (variant): SettingsInput => ({ ...variant, mechanism, payment: paymentVariants && options.payment }),
    ),
  );
  const comparison: Comparison = { simulations: [], skipped: [] };
  for (const [at, variant] of variants.entries()) {
    const onProgress = (done: number, trials: number): void =>
      options.onProgress?.(at * trials + done, variants.length * trials);
    try {
      const isKnown = known && known.mechanism === variant.mechanism && known.rounding === variant.rounding;
      comparison.simulations.push(
        isKnown ? { ...known } : await simulate(input, { ...options, ...variant, onProgress }),
      );
    } catch (error) {
      if (!(error instanceof LotwiseError && ["too-large", "time-limit"].includes(error.code))) throw error;
      comparison.skipped.push(`${variant.mechanism}: ${error.message}`);
    }
  }
  return comparison;
}

export interface Deviation {
  bidder: string;
  strategy: StrategyName;
  /** Her true value less her payment, over and above honest play, in paired draws. */
  gain: Estimate;
  /** The same with no sampling error, ignoring aborts. Null where nobody pays: a rounding has no closed form. */
  expectedGain: number | null;
}

function expectedUtility({ trial, entries }: Solved, seat: number): number {
  const { bundles, vcgPayment, payment = vcgPayment } = entries[seat];
  const truth = trial.valuations[seat].thinned(1 / trial.terms.k);
  return sum(bundles.map(({ items, probability }) => probability * truth.value(items))) - payment;
}

async function utilityIn({ trial, draw }: Solved, seat: number, number: number): Promise<number> {
  const { won, payment } = (await draw(number)).awards[seat];
  return trial.valuations[seat].value(won) - payment;
}

/** What one bidder gains by each dishonest strategy, against truthful rivals. */
export async function tryDeviations(
  input: AuctionInput,
  bidder: string,
  options: SimulationOptions,
): Promise<Deviation[]> {
  const paired = { ...options, seed: options.seed ?? randomHex(16) };
  const honest = await solveOnce(input, { ...paired, strategies: { [bidder]: (position) => position.honest } });
  const { seats, settings } = honest.trial.terms;
  const { thins, charges } = mechanismOf(settings).rules;
  const seat = seats.findIndex(({ name }) => name === bidder);
  const baseline = new Float64Array(options.trials);
  for (const number of baseline.keys()) baseline[number] = await utilityIn(honest, seat, number);

  const strategies = (Object.keys(STRATEGIES) as StrategyName[]).filter((name) => thins || !name.endsWith("-gains"));
  const deviations: Deviation[] = [];
  for (const [at, strategy] of strategies.entries()) {
    const deviant = await solveOnce(input, { ...paired, strategies: { [bidder]: strategy } });
    const gains = new Tally();
    for (const [number, utility] of baseline.entries()) {
      gains.add((await utilityIn(deviant, seat, number)) - utility);
      options.onProgress?.(at * baseline.length + number + 1, strategies.length * baseline.length);
    }
    const expected = expectedUtility(deviant, seat) - expectedUtility(honest, seat);
    const expectedGain = Math.abs(expected) > 1e-11 * honest.objective ? expected : 0;
    deviations.push({
      bidder,
      strategy,
      gain: gains.estimate,
      expectedGain: charges ? expectedGain : null,
    });
  }
  return deviations;
}
