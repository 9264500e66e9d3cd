import { counted } from "../../../shared/basics/text.js";
import { lotsOf, paymentLinkFor } from "../../../shared/collection/accounts.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { LetterKind } from "../../../shared/protocol/mail.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import { isTender, type TenderReceipt } from "../../../shared/protocol/tender-result.js";
import { explainBalance, explainChanges } from "../../../shared/words/account.js";
import { explainNews, localTime } from "../../../shared/words/notices.js";
import { takenInWords } from "../../../shared/words/offer.js";
import { fatesOfBids } from "../../../shared/words/own-bids.js";
import { explainAward } from "../../../shared/words/tender.js";
import { receiptOf } from "../../mechanism/conduct.js";
import { accountsIn, unsoldIn } from "../collection.js";
import type { Letter, Seat } from "../journal.js";
import { bidsOf } from "../lodging.js";
import type { AuctionState } from "../state.js";

// The words of each letter, from the auction as it stands when the letter is sent. They are plain text.

type Paragraph = string | undefined | false;
type Draft = [subject: string, ...paragraphs: Paragraph[]];

interface Occasion {
  state: AuctionState;
  seat: Seat;
  letter: Pick<Letter, "kind" | "news" | "general">;
}

const NOUNS = {
  sell: { host: "the organiser", bids: "bids", invites: "You are invited to bid in", closes: "Bidding closes" },
  buy: {
    host: "the buyer",
    bids: "offer",
    invites: "You are invited to make an offer in",
    closes: "The tender closes",
  },
};
const MOST_LISTED = 40;

const nounsOf = ({ created }: AuctionState): (typeof NOUNS)["sell"] => NOUNS[created.side ?? "sell"];
const isOpen = (state: AuctionState): boolean => state.phase === "lobby" && !state.closed;

/** Only the one mail that warns of it, since people answer a reminder and quote all of it. */
export function carriesSecret({ created, terms }: AuctionState, { ownEmail }: Seat, kind: LetterKind): boolean {
  return kind === "link" && ownEmail?.secret !== undefined && Boolean(created.settings.sealed) && !terms;
}

function list(lines: readonly string[]): string {
  const rest = lines.length - MOST_LISTED;
  return [...lines.slice(0, MOST_LISTED), ...(rest > 0 ? [`and ${rest} more, on your page`] : [])]
    .map((line) => `- ${line}`)
    .join("\n");
}

function closing(state: AuctionState): Paragraph {
  const { settings, organiser } = state.created;
  const time = isOpen(state) && settings.closesAt && localTime(settings.closesAt, organiser?.timeZone);
  return time && `${nounsOf(state).closes} on ${time}.`;
}

function bill({ state, seat }: Occasion): Paragraph[] {
  const { currency, organiser, description } = state.created;
  const account = accountsIn(state)[state.positionOf(seat.id)];
  const [lots, owes] = [counted(lotsOf(account)), account.outstanding > 0];
  const link = organiser?.paymentLink;
  return [
    ...explainChanges(account, currency),
    lots.length > 0 && `${account.collected ? "You have collected" : "Yours to collect"}:\n${list(lots)}`,
    (account.due > 0 || account.paid > 0) && explainBalance(account, currency),
    owes && `Give this reference with your payment: ${account.reference}`,
    owes && link && `Pay here:\n${paymentLinkFor(link, account, currency)}`,
    (owes || lots.length > 0) && (organiser?.howToPay ?? description),
  ];
}

function saleResult(occasion: Occasion, receipt: Receipt): Draft {
  const { state, seat } = occasion;
  const { efficient, explainPayment } = rulesOf(receipt);
  const fates =
    efficient && seat.valuation ? fatesOfBids(seat.valuation, state.created.items, receipt, unsoldIn(state)) : [];
  const { voided, bought } = accountsIn(state)[receipt.seat];
  const won = receipt.won.length > 0;
  const opening = won
    ? "Congratulations: you won."
    : `You won nothing ${bought.length > 0 ? "in the auction" : "this time"}.`;
  return [
    won && !voided ? "You won" : "Your result",
    !voided && opening,
    ...bill(occasion),
    !voided && `${bought.length > 0 ? "In the auction itself. " : ""}${explainPayment(receipt)}`,
    fates.length > 0 && `Your ${won ? "other " : ""}bids:\n${list(fates)}`,
  ];
}

function tenderResult({ seat: { offer }, state }: Occasion, receipt: TenderReceipt): Draft {
  const [outcome, ...remarks] = explainAward(receipt);
  const { bids } = receipt.result;
  return [
    bids.length > 0 ? "Award" : "Outcome",
    offer && `Thank you for your offer.${bids.length > 0 ? "" : " We regret that we cannot accept it this time."}`,
    outcome,
    offer && bids.length > 0 && `It is made up of these parts of your offer:\n${list(takenInWords(offer, bids))}`,
    ...remarks,
    state.created.description,
  ];
}

/** Nothing, where the letter has lost its point. */
const DRAFTS: Record<LetterKind, (occasion: Occasion) => Draft | false> = {
  invitation({ state }) {
    const { name, description, round = 1 } = state.created;
    const again = `This is round ${round}. The buyer has seen the earlier offers, which no longer count: confirm or change yours.`;
    return (
      isOpen(state) && [
        "Invitation",
        `${nounsOf(state).invites} ${name}.`,
        round > 1 && again,
        description,
        closing(state),
      ]
    );
  },
  link: ({ state, seat }) => [
    "Your link",
    `Here is your link to ${state.created.name}. If you did not ask for it, you need do nothing.`,
    carriesSecret(state, seat, "link") &&
      `It can read what you save, so do not forward this mail or quote it in a reply, not even to ${nounsOf(state).host}.`,
    closing(state),
  ],
  changes({ state, letter: { news = [], general } }) {
    const { currency, organiser, settings } = state.created;
    const { host, bids } = nounsOf(state);
    const isOvertaken = news.some((each) => each.kind === "closing" && each.to !== settings.closesAt);
    return (
      isOpen(state) &&
      !isOvertaken && [
        "A change",
        `There is a change by ${host}:\n${list(news.map((each) => explainNews(each, currency, organiser?.timeZone)))}`,
        general && `Your page says whether this touches your ${bids}.`,
        !news.some(({ kind }) => kind === "closing") && closing(state),
      ]
    );
  },
  overwritten({ state }) {
    const { host, bids } = nounsOf(state);
    return [
      `Check your ${bids}`,
      `Your saved ${bids} gave way to a change that was made on another device, with a link that could not read what you had saved. If that was not you, tell ${host}, and ask for a new link.`,
      closing(state),
    ];
  },
  reminder({ state, seat }) {
    const { bids } = nounsOf(state);
    const standing = bidsOf(seat) ? `You can still change your ${bids}.` : "Nothing is saved for you yet.";
    return isOpen(state) && ["Closing soon", closing(state), standing];
  },
  result(occasion) {
    const { state, seat } = occasion;
    const { terms, conclusion } = state;
    if (!terms || !conclusion) return false;
    const receipt = receiptOf(terms, conclusion, state.positionOf(seat.id));
    return isTender(receipt) ? tenderResult(occasion, receipt) : saleResult(occasion, receipt);
  },
  cancelled: ({ state: { created } }) =>
    created.side === "buy"
      ? ["No award", `${created.name} has ended with no award. If there is another round, you are invited to it.`]
      : ["Cancelled", `${created.name} was cancelled. Nobody won anything, and you owe nothing.`],
  bill: (occasion) => ["Your bill has changed", "This is how your bill stands now.", ...bill(occasion)],
  payment(occasion) {
    const { state, seat } = occasion;
    const owes = (accountsIn(state)[state.positionOf(seat.id)]?.outstanding ?? 0) > 0;
    return (
      owes && ["A reminder to pay", "If you have paid in the last days, thank you, and ignore this.", ...bill(occasion)]
    );
  },
};

export function compose(occasion: Occasion, link: string): { subject: string; text: string } | undefined {
  const { state, seat, letter } = occasion;
  const draft = DRAFTS[letter.kind](occasion);
  if (!draft) return undefined;
  const [subject, ...paragraphs] = draft;
  const { name, organiser } = state.created;
  const all = [
    `Hello ${seat.name},`,
    ...paragraphs,
    `Your own page. Show this link to nobody else:\n${link}`,
    [organiser?.name, organiser?.contact].filter(Boolean).join("\n"),
  ];
  return { subject: `${subject}: ${name}`, text: `${all.filter(Boolean).join("\n\n")}\n` };
}
