import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { memoized } from "../../shared/basics/lazy.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { count, didYouMean, listOf, nameKey, quote } from "../../shared/basics/text.js";
import { groupBy } from "../../shared/bundles/bundles.js";
import { accountsOf, unitsLeft } from "../../shared/collection/accounts.js";
import { asShown } from "../../shared/money/money.js";
import type { Account, Ledger, Leftover, Posting } from "../../shared/protocol/ledger.js";
import type { AuctionResult } from "../../shared/protocol/result.js";
import { isTender } from "../../shared/protocol/tender-result.js";
import { statedBids } from "../../shared/words/own-bids.js";
import type { JournalEntry } from "./journal.js";
import type { AuctionState } from "./state.js";

// What happens to a sale after its result: payments, collection, voided wins and sales by hand.

function saleResultOf({ conclusion }: AuctionState): AuctionResult | undefined {
  return conclusion && !isTender(conclusion.result) ? conclusion.result : undefined;
}

export function requireSaleResult(state: AuctionState): AuctionResult {
  const result = saleResultOf(state);
  if (!result) throw new LotwiseError("wrong-phase", "only a finished sale has accounts");
  return result;
}

/** Every bidder's view needs them. */
const known = new WeakMap<Ledger, Account[]>();

/** By position, and then the buyers who had no seat. None unless it is a finished sale. */
export function accountsIn(state: AuctionState): Account[] {
  const result = saleResultOf(state);
  if (!result) return [];
  const accounts = known.get(state.ledger) ?? accountsOf(state.id, result, state.ledger);
  known.set(state.ledger, accounts);
  return accounts;
}

const unsoldByName = memoized(({ unsold }: AuctionResult) => groupBy(unsold, ({ item }) => item));

/** The lots of which the result left any units. */
export function unsoldIn(state: AuctionState): [item: number, units: number][] {
  const unsold = unsoldByName(requireSaleResult(state));
  return state.created.items
    .map(({ name }, item): [number, number] => [item, unsold.get(name)?.length ?? 0])
    .filter(([, units]) => units > 0);
}

function checkPosting(state: AuctionState, result: AuctionResult, posting: Posting, account?: Account): void {
  const { currency, items } = state.created;
  const who = quote(posting.name);
  const amount = posting.kind === "paid" ? posting.amount : posting.kind === "sold" ? posting.price : 0;
  if (currency && asShown(amount, currency) !== amount) throw invalidInput(`${amount} cannot be paid in ${currency}`);
  const names = (entries: readonly { name: string }[]): string[] => entries.map(({ name }) => name);
  if (posting.kind === "sold") {
    const { item, units } = posting;
    if (!names(items).includes(item))
      throw invalidInput(`there is no lot ${quote(item)}.${didYouMean(item, names(items))}`);
    const left = unitsLeft(result, accountsIn(state)).get(item) ?? 0;
    if (units > left)
      throw invalidInput(
        `${left === 0 ? "nothing is" : `only ${count(left, "unit is", "units are")}`} left of ${quote(item)}`,
      );
    return;
  }
  if (!account) throw invalidInput(`there is no buyer ${who}.${didYouMean(posting.name, names(accountsIn(state)))}`);
  if (posting.kind === "sale-undone" && !account.bought.some(({ sale }) => sale === posting.sale))
    throw invalidInput(`no such sale to ${who} stands`);
  if (posting.kind !== "voided") return;
  if (account.won.length === 0 && account.owes === 0) throw invalidInput(`${who} has won nothing`);
  const after = accountsIn(state).map((each) => (each === account ? { ...each, voided: posting.voided } : each));
  const resold = [...unitsLeft(result, after)].flatMap(([item, units]) => (units < 0 ? quote(item) : []));
  if (resold.length > 0) throw invalidInput(`since then, ${listOf(resold)} went to someone by hand. Undo that first`);
}

function changesNothing(posting: Posting, account?: Account): boolean {
  if (posting.kind === "paid") return posting.amount === account?.paid;
  if (posting.kind === "collected") return posting.collected === account?.collected;
  return posting.kind === "voided" && posting.voided === account?.voided;
}

/** What to save for a posting; nothing if it says what is known. */
export function postingEntry(state: AuctionState, given: Posting): JournalEntry | undefined {
  const result = requireSaleResult(state);
  const accounts = accountsIn(state);
  const keyOf = ({ name }: { name: string }): string => nameKey(name).toLowerCase();
  const account =
    accounts.find(({ name }) => name === given.name) ?? accounts.find((each) => keyOf(each) === keyOf(given));
  const posting = { ...given, name: account?.name ?? given.name };
  checkPosting(state, result, posting, account);
  if (changesNothing(posting, account)) return undefined;
  if (state.ledger.length >= LIMITS.postings)
    throw new LotwiseError(
      "too-large",
      `a sale's ledger can have at most ${count(LIMITS.postings, "entry", "entries")}`,
    );
  return { type: "posting", at: new Date().toISOString(), posting };
}

/** What can be sold by hand, and who bid on it without getting all that she bid on. */
export function leftoversIn(state: AuctionState): Leftover[] {
  const accounts = accountsIn(state);
  const left = unitsLeft(requireSaleResult(state), accounts);
  const seats = state.seats.map(({ name, valuation, profile }, position) => ({
    name,
    won: accounts[position].won,
    bids: valuation ? statedBids(valuation) : [],
    interest: new Set(profile?.interest),
  }));
  return state.created.items.flatMap(({ name: item }, number) => {
    const units = left.get(item);
    if (!units) return [];
    const bidders = seats.flatMap(({ name, won, bids, interest }) => {
      if (!interest.has(number)) return [];
      const alone = bids
        .filter(({ lots }) => lots.length === 1 && lots[0][0] === item && lots[0][1] === 1)
        .flatMap(({ value, times }) => Array<number>(times).fill(value))
        .sort((a, b) => b - a);
      const has = won.filter((lot) => lot === item).length;
      return has > 0 && has >= alone.length ? [] : { name, amount: alone[has] ?? null };
    });
    return { item, units, bidders: bidders.sort((a, b) => (b.amount ?? 0) - (a.amount ?? 0)) };
  });
}
