import { invalidInput, LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { didYouMean, quote } from "../../shared/basics/text.js";
import { validate } from "../../shared/basics/validation.js";
import { BiddingProxy, profileOf } from "../../shared/bidding/proxy.js";
import { type Secrets, secretsFrom } from "../../shared/draw/commitments.js";
import { hiddenTermsHash } from "../../shared/draw/digests.js";
import { hashOf } from "../../shared/draw/hash.js";
import { parseMarket } from "../../shared/files/market.js";
import { takesSealedSeats } from "../../shared/mechanisms/registry.js";
import { admissionTo } from "../../shared/model/admission.js";
import type { AuctionFile, Market } from "../../shared/protocol/market.js";
import { briefsOf } from "../../shared/protocol/merged.js";
import type { Receipt } from "../../shared/protocol/result.js";
import { type SettingsInput, settingsSchema } from "../../shared/protocol/settings.js";
import type { AnyReceipt, TenderReceipt } from "../../shared/protocol/tender-result.js";
import type { AnyTranscript, SeatTerms, TenderTranscript, Transcript } from "../../shared/protocol/transcript.js";
import { sideOf, withDefaults } from "../../shared/sides/registry.js";
import { isCustom, ValuationLoader, type ValuationSource } from "../../shared/valuations/load.js";
import { checkCeiling, type Valuation } from "../../shared/valuations/valuation.js";
import { conduct, receiptOf, termsOf, transcriptOf } from "../mechanism/conduct.js";
import { describeGap, type Surroundings } from "../mechanism/lp/bidding.js";
import type { MipSolver } from "../mechanism/ports/program.js";
import { lazySolver, localSolver } from "../solver/local.js";
import { DirectOracle } from "./direct-oracle.js";
import { type Player, STRATEGIES, type Strategy, type StrategyName } from "./strategies.js";

/** An auction file in which a valuation may also be a function. */
export interface AuctionInput extends Omit<AuctionFile, "bidders"> {
  bidders: readonly (Omit<AuctionFile["bidders"][number], "valuation"> & { valuation?: ValuationSource })[];
}

export interface TrialOptions extends SettingsInput {
  /** The same auction and seed give the same result. */
  seed?: string | number;
  /** By bidder's name. Everyone else is truthful. */
  strategies?: Record<string, StrategyName | Strategy>;
  /** Every bidder answers only what the protocol requires. */
  basic?: boolean;
  /** Under `exact`, bidders keep their valuations and answer live, as they always do under the other mechanisms. */
  private?: boolean;
}

/** One market set up for play in this process. */
export interface Trial extends Surroundings {
  market: Market;
  /** By seat, for those who answer live. */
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

export async function setUpTrial(input: AuctionInput, options: TrialOptions): Promise<Trial> {
  const { seed, strategies = {}, basic, private: keepsValues, ...rest } = options;
  const written = input.bidders?.map((bidder) =>
    isCustom(bidder.valuation) ? { ...bidder, valuation: undefined } : bidder,
  );
  const market = parseMarket({ ...input, bidders: written });
  const settings = validate(settingsSchema, withDefaults(market, { maxBid: LIMITS.bundleValue, ...rest }));
  sideOf(market).checkSettings(market, settings);
  const names = market.bidders.map(({ name }) => name);
  const chosen = new Map(Object.entries(strategies).map(([name, choice]) => [name, strategyOf(choice)]));
  for (const name of chosen.keys())
    if (!names.includes(name)) throw invalidInput(`there is no bidder ${quote(name)}.${didYouMean(name, names)}`);
  const live = Boolean(keepsValues || basic || chosen.size > 0 || !takesSealedSeats(settings));
  if (live && settings.sealed)
    throw invalidInput(
      "this auction is sealed, so its bidders cannot answer live, as they must with private, basic, a strategy or in a study",
    );

  const admit = admissionTo({ ...market, settings });
  const loader = new ValuationLoader(market.items, settings.mechanism);
  const valuations: Valuation[] = [];
  const seats = market.bidders.map(({ name, valuation, offer, handicap }, seat) =>
    within(`bidder ${quote(name)}`, (): SeatTerms => {
      const held = live ? undefined : (valuation ?? offer);
      if (held) return { name, ...admit(held), ...(offer ? { offer } : { valuation }), ...(handicap && { handicap }) };
      const source = valuation ?? input.bidders[seat].valuation;
      if (!source)
        throw invalidInput(`with no sockets, every bidder needs ${market.side === "buy" ? "an offer" : "a valuation"}`);
      if (settings.sealed && !valuation) throw invalidInput("a function cannot be handed in to a sealed auction");
      valuations[seat] = loader.load(source);
      checkCeiling(valuations[seat], settings.maxBid);
      if (basic) return { name };
      return { name, ...(chosen.has(name) ? { lists: true } : profileOf(valuations[seat], { ...market, settings })) };
    }),
  );
  const secrets = secretsFrom(seed);
  const hidden = market.side === "buy" ? hiddenTermsHash({ ...market, seats }, secrets.saltKey) : undefined;
  const terms = termsOf({ ...market, name: market.name ?? "Auction", seats, settings, sellsAtReserve: true, hidden });
  const briefOf = briefsOf(terms);
  const playerFor = (seat: number, valuation: Valuation | undefined): Player => {
    const nonce = hashOf("nonce", secrets.saltKey, seat);
    const proxy = valuation && new BiddingProxy(valuation, { ...terms, ...briefOf(seat), nonce, basic });
    return (query) => (proxy ? proxy.answer(query) : { nonce });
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
    tieSolver: lazySolver("highs"),
    onTimeLimit: (gap) => Promise.reject(new LotwiseError("time-limit", describeGap(gap, terms))),
  };
}

interface Run<T extends AnyTranscript, R> {
  result: T["result"];
  transcript: T;
  /** In seat order. */
  receipts: R[];
}
export type AuctionRun = Run<Transcript, Receipt>;
export type TenderRun = Run<TenderTranscript, TenderReceipt>;

/** One whole sale or tender in this process and on this thread, with no sockets and no disk. */
export function runAuction(input: AuctionInput & { side: "buy" }, options?: TrialOptions): Promise<TenderRun>;
export function runAuction(input: AuctionInput, options?: TrialOptions): Promise<AuctionRun>;
export async function runAuction(
  input: AuctionInput,
  options: TrialOptions = {},
): Promise<Run<AnyTranscript, AnyReceipt>> {
  const trial = await setUpTrial(input, options);
  const { terms, oracle, secrets } = trial;
  const { economies, conclusion } = await conduct({ ...trial, fix: async () => undefined });
  return {
    result: conclusion.result,
    transcript: transcriptOf({ terms, record: oracle.record, economies, secrets, conclusion }),
    receipts: terms.seats.map((_, seat) => receiptOf(terms, conclusion, seat)),
  };
}
