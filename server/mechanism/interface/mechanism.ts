import type { ValuationClass } from "../../../shared/mechanisms/classes.js";
import type { Rules } from "../../../shared/mechanisms/rules.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import type { Settings, SettingsInput } from "../../../shared/protocol/settings.js";
import type { Transcript } from "../../../shared/protocol/transcript.js";
import type { Award, Draw, DrawInput, Outcome } from "../draw/outcome.js";
import type { Allocator } from "../lp/allocator.js";
import type { PaymentRule } from "../payments/payment-rule.js";

/** What the theory promises each bidder on average. */
export interface Promised {
  /** The part of her share that she keeps, unless the draw aborts. */
  fraction: number;
  /** The class that her valuation must be in. */
  needs: ValuationClass;
}

/** All that the auction, the simulator and the audit need of a mechanism. None of them asks for its name. */
export interface Mechanism {
  rules: Rules;
  allocator: Allocator;
  payments(settings: Settings): PaymentRule;
  /** From the fixed solution and the seed to who gets what, and pays what. */
  draw: Draw;
  /** For the audit, where `draw` need not give the same twice: checks the stated outcome, and draws with it. */
  redraw?(input: DrawInput, transcript: Transcript): Promise<Outcome>;
  /** Bids of losers that come to more than the revenue. With a transcript, those that it states, if they do. */
  losersOffer?(
    input: DrawInput,
    awards: readonly Award[],
    transcript?: Transcript,
  ): Promise<AuctionResult["losersOffered"]>;
  /** For the simulator, where many draws of one solution can share work. */
  prepareDraws?(input: Omit<DrawInput, "drawSeed" | "oracle">): Promise<Draw>;
  /** The settings under which a comparison runs it. One run with the defaults if absent. */
  variants?(seats: number): SettingsInput[];
  /** The payment rules under which a study over seeds runs it, if it has a choice. */
  paymentVariants?: SettingsInput[];
  promise(settings: Settings, seats: number): Promised | null;
}
