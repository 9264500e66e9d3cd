import { invalidInput, LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { didYouMean, quote } from "../../shared/basics/text.js";
import { validate } from "../../shared/basics/validation.js";
import { BiddingProxy, profileOf } from "../../shared/bidding/proxy.js";
import { type Secrets, secretsFrom } from "../../shared/draw/commitments.js";
import { hashOf } from "../../shared/draw/hash.js";
import { parseMarket } from "../../shared/files/market.js";
import type { AuctionFile, Market } from "../../shared/protocol/market.js";
import { briefsOf } from "../../shared/protocol/merged.js";
import type { AuctionResult, Receipt } from "../../shared/protocol/result.js";
import { type SettingsInput, settingsSchema } from "../../shared/protocol/settings.js";
import type { Transcript } from "../../shared/protocol/transcript.js";
import { isCustom, ValuationLoader, type ValuationSource } from "../../shared/valuations/load.js";
import { checkCeiling, type Valuation } from "../../shared/valuations/valuation.js";
import { conduct, termsOf, transcriptOf } from "../mechanism/conduct.js";
import { receiptOf } from "../mechanism/draw/conclude.js";
import { describeGap, type Surroundings } from "../mechanism/lp/bidding.js";
import type { MipSolver } from "../mechanism/ports/solver.js";
import { localSolver } from "../solver/local.js";
import { DirectOracle } from "./direct-oracle.js";
import { type Player, STRATEGIES, type Strategy, type StrategyName } from "./strategies.js";

/** An auction file in which a valuation may also be a function. */
export interface AuctionInput extends Omit<AuctionFile, "bidders"> {
  bidders: readonly { name: string; valuation?: ValuationSource }[];
}

export interface TrialOptions extends SettingsInput {
  /** The same auction and seed give the same result. */
  seed?: string | number;
  /** By bidder's name. Everyone else is truthful. */
  strategies?: Record<string, StrategyName | Strategy>;
  /** Every bidder answers only what the protocol requires. */
  basic?: boolean;
}

/** One market set up for play in this process. */
export interface Trial extends Surroundings {
  market: Market;
  valuations: Valuation[];
  players: Player[];
  secrets: Secrets;
  tieSolver: MipSolver;
}

function strategyOf(choice: StrategyName | Strategy): Strategy {
  if (typeof choice === "function") return choice;
  if (!Object.hasOwn(STRATEGIES, choice))
    throw invalidInput(`there is no strategy ${quote(choice)}.${didYouMean(choice, Object.keys(STRATEGIES))}`);
  return STRATEGIES[choice];
}

export async function setUpTrial(
  input: AuctionInput,
  { seed, strategies = {}, basic, ...rest }: TrialOptions,
): Promise<Trial> {
  const settings = validate(settingsSchema, { maxBid: LIMITS.bundleValue, ...rest });
  const written = input.bidders?.map((bidder) =>
    isCustom(bidder.valuation) ? { ...bidder, valuation: undefined } : bidder,
  );
  const market = parseMarket({ ...input, bidders: written });
  const names = market.bidders.map(({ name }) => name);
  const loader = new ValuationLoader(market.items, settings.mechanism);
  const valuations = market.bidders.map(({ name, valuation }, seat) =>
    within(`bidder ${quote(name)}`, () => {
      const source = valuation ?? input.bidders[seat].valuation;
      if (!source) throw invalidInput("with no sockets, every bidder needs a valuation");
      const loaded = loader.load(source);
      checkCeiling(loaded, settings.maxBid);
      return loaded;
    }),
  );
  const chosen = new Map(Object.entries(strategies).map(([name, choice]) => [name, strategyOf(choice)]));
  for (const name of chosen.keys())
    if (!names.includes(name)) throw invalidInput(`there is no bidder ${quote(name)}.${didYouMean(name, names)}`);

  const seats = names.map((name, seat) => ({
    name,
    ...(!basic &&
      (chosen.has(name) ? { lists: true } : profileOf(valuations[seat], { items: market.items, settings }))),
  }));
  const terms = termsOf({ ...market, name: market.name ?? "Auction", seats, settings });
  const secrets = secretsFrom(seed);
  const briefOf = briefsOf(terms);
  const playerFor = (seat: number, valuation: Valuation): Player => {
    const nonce = hashOf("nonce", secrets.saltKey, seat);
    const proxy = new BiddingProxy(valuation, { ...terms, ...briefOf(seat), nonce, basic });
    return (query) => proxy.answer(query);
  };
  const players = names.map((name, seat) => {
    const honest = playerFor(seat, valuations[seat]);
    return chosen.get(name)?.({ honest, neighbour: playerFor(seat, valuations[(seat + 1) % names.length]) }) ?? honest;
  });
  return {
    market,
    valuations,
    players,
    secrets,
    terms,
    oracle: new DirectOracle(terms, players),
    solver: await localSolver(settings.solver),
    tieSolver: { solveMip: async (problem) => (await localSolver("highs")).solveMip(problem) },
    onTimeLimit: (gap) => Promise.reject(new LotwiseError("time-limit", describeGap(gap, terms))),
  };
}

export interface AuctionRun {
  result: AuctionResult;
  transcript: Transcript;
  /** In seat order. */
  receipts: Receipt[];
}

/** One whole auction in this process and on this thread, with no sockets and no disk. */
export async function runAuction(input: AuctionInput, options: TrialOptions = {}): Promise<AuctionRun> {
  const trial = await setUpTrial(input, options);
  const { terms, oracle, secrets } = trial;
  const { economies, conclusion } = await conduct({ ...trial, fix: async () => undefined });
  return {
    result: conclusion.result,
    transcript: transcriptOf({ terms, record: oracle.record, economies, secrets, conclusion }),
    receipts: terms.seats.map((_, seat) => receiptOf(terms, conclusion, seat)),
  };
}
