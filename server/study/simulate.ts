import * as z from "zod";
import { validate } from "../../shared/basics/validation.js";
import { priceOf, sum } from "../../shared/bundles/bundles.js";
import { hashOf } from "../../shared/draw/hash.js";
import { sizeOf } from "../../shared/mechanisms/rules.js";
import type { Entry } from "../../shared/protocol/result.js";
import type { Mechanism, PaymentName, RoundingName } from "../../shared/protocol/settings.js";
import { showsComplements } from "../../shared/valuations/complements.js";
import { welfareOf } from "../mechanism/bids/solution.js";
import { solveEconomies } from "../mechanism/conduct.js";
import type { Outcome } from "../mechanism/draw/outcome.js";
import { entriesOf } from "../mechanism/draw/seal.js";
import { earlyStopOf } from "../mechanism/payments/ranges.js";
import { mechanismOf } from "../mechanism/registry.js";
import { DirectOracle } from "./direct-oracle.js";
import { classOfType, isWithin } from "./guarantees.js";
import { type Estimate, Tally } from "./tally.js";
import { type AuctionInput, setUpTrial, type Trial, type TrialOptions } from "./trial.js";

export interface SimulationOptions extends TrialOptions {
  trials: number;
  onProgress?(done: number, trials: number): void;
}

export interface SimulatedBidder {
  name: string;
  share: number;
  vcgPayment: number;
  /** By her true valuation. Each margin is the half-width of a 95% confidence interval. */
  meanValue: number;
  valueMargin: number;
  meanPayment: number;
  paymentMargin: number;
  /** The least mean value that the theory promises her; null where it promises nothing. */
  guarantee: number | null;
  /** Whether her valuation is in the class that the promise needs; null if her type does not tell. */
  covered: boolean | null;
}

export interface Simulation {
  mechanism: Mechanism;
  rounding?: RoundingName;
  payment?: PaymentName;
  objective: number;
  k: number;
  abortBound: number;
  trials: number;
  aborts: number;
  /** Of the bidding. */
  rounds: number;
  queries: number;
  /** The bundles that have a bid, over all bidders. */
  bids: number;
  /** If any search stopped early: as in a result. */
  gap?: number;
  /** Net of reserves. */
  welfare: Estimate;
  revenue: Estimate;
  itemsSold: Estimate;
  bidders: SimulatedBidder[];
}

export const MOST_TRIALS = 10_000_000;
const countSchema = z.object({ trials: z.int().min(1).max(MOST_TRIALS) });

export interface Solved {
  trial: Trial;
  objective: number;
  entries: Entry[];
  revealed: Pick<Simulation, "bids" | "gap">;
  /** Draws with the same number share their random numbers across strategies. */
  draw(number: number): Promise<Outcome>;
}

export async function solveOnce(
  input: AuctionInput,
  { trials, onProgress: _, ...options }: SimulationOptions,
): Promise<Solved> {
  validate(countSchema, { trials });
  const trial = await setUpTrial(input, { ...options, private: true });
  const { terms, players, secrets, oracle, tieSolver } = trial;
  const { book, economies } = await solveEconomies(trial);
  const [main] = economies;
  const mechanism = mechanismOf(terms.settings);
  const entries = entriesOf(book, economies, mechanism.payments(terms.settings), () => "");
  const fixed = { book, main, economies, entries, tieSolver };
  const draw = (await mechanism.prepareDraws?.(fixed)) ?? mechanism.draw;
  return {
    trial,
    objective: welfareOf(book, main),
    entries,
    revealed: { bids: sum(book.seats.map(({ bidCount }) => bidCount)), gap: earlyStopOf(book, economies)?.gap },
    draw: (number) =>
      draw({
        ...fixed,
        drawSeed: hashOf("trial", secrets.secret, number),
        oracle: new DirectOracle(terms, players, oracle.record.freezes),
      }),
  };
}

function promiseTo(
  { terms, market, valuations }: Trial,
  seat: number,
  share: number,
  bound: number,
): Pick<SimulatedBidder, "guarantee" | "covered"> {
  const promise = mechanismOf(terms.settings).promise(terms.settings, terms.seats.length);
  if (!promise) return { guarantee: null, covered: null };
  const spec = market.bidders[seat].valuation;
  const sure = isWithin(spec ? classOfType(spec, market.items) : "none", promise.needs);
  const covered = sure ? true : showsComplements(valuations[seat]) ? false : null;
  return { guarantee: promise.fraction * share * (1 - bound), covered };
}

/** Solves once, and draws `trials` times. */
export async function simulate(input: AuctionInput, options: SimulationOptions): Promise<Simulation> {
  const { trials, onProgress } = options;
  const { trial, objective, revealed, draw } = await solveOnce(input, options);
  const { terms, valuations, oracle } = trial;
  const { rules } = mechanismOf(terms.settings);
  const reserves = terms.items.map(({ reserve }) => reserve);
  const totals = { welfare: new Tally(), revenue: new Tally(), itemsSold: new Tally() };
  const seats = terms.seats.map(() => ({
    share: new Tally(),
    vcgPayment: new Tally(),
    value: new Tally(),
    payment: new Tally(),
  }));
  let aborts = 0;
  for (let number = 0; number < trials; number++) {
    const { aborted, awards } = await draw(number);
    const values = awards.map(({ won }, seat) => (won.length > 0 ? valuations[seat].value(won) : 0));
    awards.forEach((award, seat) => {
      for (const figure of ["share", "vcgPayment", "payment"] as const) seats[seat][figure].add(award[figure]);
      seats[seat].value.add(values[seat]);
    });
    aborts += Number(aborted);
    totals.welfare.add(sum(values) - sum(awards.map(({ won }) => priceOf(won, reserves))));
    totals.revenue.add(sum(awards.map(({ payment }) => payment)));
    totals.itemsSold.add(sum(awards.map(({ won }) => won.length)));
    onProgress?.(number + 1, trials);
  }

  const bound = rules.abortBound(sizeOf(terms), terms.k);
  return {
    mechanism: terms.settings.mechanism,
    ...rules.variant(terms.settings),
    objective,
    k: terms.k,
    abortBound: bound,
    trials,
    aborts,
    rounds: oracle.record.rounds.length,
    queries: sum(oracle.record.rounds.map(({ queries }) => queries)),
    ...revealed,
    welfare: totals.welfare.estimate,
    revenue: totals.revenue.estimate,
    itemsSold: totals.itemsSold.estimate,
    bidders: seats.map(({ share, vcgPayment, value, payment }, seat) => ({
      name: terms.seats[seat].name,
      share: share.estimate.mean,
      vcgPayment: vcgPayment.estimate.mean,
      meanValue: value.estimate.mean,
      valueMargin: value.estimate.margin,
      meanPayment: payment.estimate.mean,
      paymentMargin: payment.estimate.margin,
      ...promiseTo(trial, seat, share.estimate.mean, bound),
    })),
  };
}
