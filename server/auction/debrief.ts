import { LotwiseError } from "../../shared/basics/errors.js";
import type { Debrief, DebriefCalls, Findings, Standings } from "../../shared/protocol/debrief.js";
import type { AnyTranscript, Transcript } from "../../shared/protocol/transcript.js";
import { Thread } from "../threads.js";
import type { Auction } from "./auction.js";

/** Sets finished auctions beside the values that were dealt. One thread does it for all of them, in turn. */
export class Debriefer {
  private thread: Thread<DebriefCalls> | undefined;
  private last: Promise<unknown> = Promise.resolve();
  /** Only saves work, and lasts as long as the auction is in memory. */
  private readonly known = new WeakMap<Auction, { disclosures: number; findings: Promise<Findings> }>();

  constructor(private readonly transcriptOf: (auction: Auction) => Promise<AnyTranscript>) {}

  async debrief(series: readonly Auction[]): Promise<Debrief> {
    const dealt = series.filter(({ state }) => state.phase === "finished" && state.seats.some((seat) => seat.dealt));
    if (dealt.length === 0)
      throw new LotwiseError("wrong-phase", "only a finished auction with dealt values has a debrief");
    const runs = dealt.map(async (auction) => {
      const { id, createdAt } = auction.state.created;
      return { id, createdAt, ...(await this.findingsOf(auction)) };
    });
    return { runs: await Promise.all(runs) };
  }

  async standings(auction: Auction): Promise<Standings> {
    const [{ bidders, currency, trueWelfare, bestWelfare }] = (await this.debrief([auction])).runs;
    const people = bidders
      .filter(({ bot, trueValues, noShow }) => !bot && trueValues && !noShow)
      .map(({ name, profit, averageProfit, honestProfit, honestEstimate }) => ({
        name,
        profit,
        averageProfit,
        honestProfit,
        honestEstimate,
      }));
    return { currency, trueWelfare, bestWelfare, people };
  }

  close(): void {
    this.thread?.stop();
  }

  private findingsOf(auction: Auction): Promise<Findings> {
    const known = this.known.get(auction);
    const disclosures = auction.state.seats.filter(({ stated }) => stated).length;
    if (known?.disclosures === disclosures) return known.findings;
    const findings = this.last.then(() => this.study(auction));
    this.known.set(auction, { disclosures, findings });
    this.last = findings.catch(() => this.known.delete(auction)).then(() => undefined);
    return findings;
  }

  private async study(auction: Auction): Promise<Findings> {
    const { seats } = auction.state;
    const transcript = (await this.transcriptOf(auction)) as Transcript;
    if (!this.thread || this.thread.failure) {
      const crash = (cause: string): LotwiseError => new LotwiseError("internal", `the debrief failed: ${cause}`);
      this.thread = new Thread("dist/server/study/debrief-worker.js", undefined, crash);
    }
    return this.thread.call("debrief", {
      transcript,
      trueValues: seats.map(({ player, valuation, dealt }) => (player === "bot" ? valuation : dealt) ?? null),
      bots: seats.map(({ player }) => player === "bot"),
      held: seats.map(({ valuation }) => valuation ?? null),
      stated: seats.map(({ stated }) => stated ?? null),
    });
  }
}
