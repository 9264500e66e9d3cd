import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import type { Decision } from "../../shared/protocol/decisions.js";
import type { ProposalRequest } from "../../shared/protocol/http.js";
import type { Proposal, Quotes } from "../../shared/protocol/tender-result.js";
import type { Terms } from "../../shared/protocol/transcript.js";
import { checkRules } from "../../shared/sides/check-rules.js";
import { checkDecisions } from "../../shared/tenders/amended.js";
import { proposeAward } from "../mechanism/conduct.js";
import type { Engines } from "./runner.js";
import type { AuctionState } from "./state.js";

/** What a tender's buyer can see and try once it has closed. None of it changes the tender. */
export class Evaluation {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private readonly controller = new AbortController();

  constructor(
    private readonly state: AuctionState,
    private readonly engines: Engines,
  ) {}

  quotes(): Quotes {
    const { seats } = this.closedTerms();
    return {
      bidders: seats.map(({ name, offer, handicap }) => ({ name, offer, handicap })),
      decisions: this.state.record.decisions ?? [],
    };
  }

  /** The best award with these rules added, and those left out. One is worked out at a time. */
  async propose({ rules, without }: ProposalRequest): Promise<Proposal> {
    const terms = this.closedTerms();
    checkRules(rules, { items: terms.items, bidders: terms.seats }, ["rules"]);
    if (without.some((rule) => !terms.rules?.[rule])) throw invalidInput("there is no such rule to leave out");
    if (this.waiting >= LIMITS.waitingProposals)
      throw new LotwiseError("too-fast", "too many awards are being worked out. Wait for those first");
    const decisions: Decision[] = [
      ...(this.state.record.decisions ?? []).filter(({ kind }) => kind !== "scenario"),
      ...without.map((rule) => ({ kind: "rule-dropped" as const, rule })),
      { kind: "scenario", name: "Trial", rules },
    ];
    const searchSeconds = Math.min(terms.settings.searchSeconds, LIMITS.proposalSeconds);
    const nobody = (): Promise<never> => Promise.reject(new Error("a tender asks nobody"));
    this.waiting++;
    const proposal = this.last.then(() =>
      proposeAward({
        terms: { ...terms, settings: { ...terms.settings, searchSeconds, acceptBest: true } },
        oracle: { record: { rounds: [], freezes: [], decisions }, ask: nobody, freeze: nobody },
        solver: this.engines.solvers.solverFor(terms.settings.solver, this.controller.signal),
        onTimeLimit: nobody,
      }),
    );
    this.last = proposal.catch(() => undefined).then(() => this.waiting--);
    return proposal;
  }

  /** Refuses a decision that is not the buyer's to make just now. */
  check(decision: Decision): void {
    const { hold, record } = this.state;
    const terms = this.closedTerms();
    if (hold?.kind !== "review" && hold?.kind !== "no-award")
      throw new LotwiseError("wrong-phase", "the tender is not waiting for a decision");
    if (decision.kind === "accepted") throw invalidInput("the search has not run out of time");
    checkDecisions(terms, [...(record.decisions ?? []), decision]);
  }

  stop(): void {
    this.controller.abort();
  }

  private closedTerms(): Terms {
    const { terms, created } = this.state;
    if (created.side !== "buy") throw invalidInput("this is a sale, and not a tender");
    if (!terms) throw new LotwiseError("wrong-phase", "the offers are sealed until the tender closes");
    return terms;
  }
}
