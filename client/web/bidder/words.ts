import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { paymentTermsOf } from "../../../shared/payments/registry.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Mechanism, Settings } from "../../../shared/protocol/settings.js";

// Where a winner pays what she typed, her amounts are offers, and no page may call them what the lots are worth.

interface AmountWords {
  heading: string;
  eachUnit: string;
  package(number: number): string;
  /** What stands before and after her amount for a set of lots. */
  together: [string, string];
  /** What that amount is called, and what is left of it after a trial price. */
  total: string;
  margin: string;
  /** The field `budget`, which many take for a limit on spending. */
  limit: string;
  explainLimit: string;
  /** What she may do with dealt values. */
  dealt: string;
  /** Her amounts say what the lots are worth to her. */
  areValues: boolean;
  /** Rewords a sentence of `readBack`. */
  reword(sentence: string, spec: ValuationSpec): string;
}

const AMOUNT_WORDS: Record<"values" | "offers", AmountWords> = {
  values: {
    heading: "What are the lots worth to you?",
    eachUnit: "Each is worth",
    package: (number) => `Package ${number} is worth, as a whole`,
    together: ["Together these are worth", " to you."],
    total: "Worth to you",
    margin: "Your gain",
    limit: "The most that all my lots together are worth to me",
    explainLimit:
      "This is not a spending limit. Once your lots are worth this much, more add nothing, so you may not get them even where they are cheap. To spend no more than some amount, let your amounts add up to it instead.",
    dealt: "You may type different amounts",
    areValues: true,
    reword: (sentence) => sentence,
  },
  offers: {
    heading: "What do you offer?",
    eachUnit: "Offer for each",
    package: (number) => `Your offer for all of package ${number}`,
    together: ["For these together you offer", "."],
    total: "Your offer",
    margin: "Difference",
    limit: "The most that I offer for all my lots together",
    explainLimit:
      "Once your offers come to this much, you offer nothing for more lots, so you may not get them even where nobody else bids.",
    dealt: "Offering them in full earns you nothing. Type your own offers",
    areValues: false,
    reword: (sentence, spec) =>
      "values" in spec
        ? sentence.replace(/^(.*) is worth (?=\d)/, "For $1 you offer ")
        : sentence
            .replace(/Part of a package is worth nothing\.$/, "You offer nothing for part of a package.")
            .replace(/^All together are never worth more than/, "In all you never offer more than"),
  },
};

export function amountWords(settings: Settings): AmountWords {
  return AMOUNT_WORDS[paymentTermsOf(settings).amounts];
}

/** How to choose her amounts. It promises that honesty pays only where it does. */
export function adviceFor(settings: Settings): string {
  const rules = rulesOf(settings);
  const { truthful, advice } = paymentTermsOf(settings);
  if (!rules.charges) return "Nobody pays: your amounts only show how much you want each lot.";
  if (rules.thins) return "Enter the most that you would pay. On average, no other answer serves you better.";
  return truthful && rules.cautions(settings).general ? "Enter the most that you would pay." : advice;
}

/** The least that she must know before she types, in a line. */
export function briefAdviceFor(settings: Settings): string {
  if (!rulesOf(settings).charges) return "Nobody pays. How does it work?";
  return amountWords(settings).areValues
    ? "Enter the most that you would pay. Why?"
    : "If you win, you pay what you enter. How much should it be?";
}

const HOW: Partial<Record<Mechanism, (settings: Settings) => string[]>> = {
  exact: (settings) => [
    "Bidders do not see each other’s bids. When the bidding closes, the server compares them all, and looks for the winners whose bids, less any reserves, add up to the most.",
    paymentTermsOf(settings).does,
  ],
  lottery: () => [
    "The bids decide who enters the draw for which lots. Chance then decides whether each of them is really handed over.",
    "Most lots stay unsold on purpose, so you may win nothing even with the highest bid.",
  ],
  allocate: () => [
    "The lots are shared out by a draw that favours those who want them most. It may miss the best way of sharing.",
    "Nobody pays, so someone who exaggerates can get more. It is meant for people who trust each other.",
  ],
};

/** The rules as a bidder needs them, in paragraphs. */
export function howItWorks(settings: Settings): string[] {
  const { does, costs } = rulesOf(settings).words;
  return HOW[settings.mechanism]?.(settings) ?? [does, costs];
}
