import "../common/no-eval.js";
import { messageOf } from "../../../shared/basics/errors.js";
import { countsOf } from "../../../shared/bundles/bundles.js";
import type { Answer } from "../../../shared/protocol/queries.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import { type Proposal, Seat } from "../../bidder/seat.js";
import { connectSocketIo } from "../../bidder/socket-io.js";
import type { Decision, FromWorker, SeatStatus, Step, ToWorker } from "./worker-messages.js";

// The seat lives here, off the page's thread: a hard demand query never freezes the page.

const post = (message: FromWorker): void => postMessage(message);
const report = (status: Partial<SeatStatus>): void => post({ type: "status", status });

let seat: Seat | undefined;
let receipt: Receipt | null = null;
let stepMode = false;
let steps = 0;
let waiting: { id: number; decide(decision: Decision): void } | undefined;

function askHer(step: Omit<Step, "id" | "deadline">, { signal, deadline }: Proposal): Promise<Decision> {
  return new Promise((resolve) => {
    const id = ++steps;
    const show = (): void => report({ step: { ...step, id, deadline: deadline() } });
    // The host may pause or extend meanwhile.
    const timer = setInterval(show, 1000);
    const decide = (decision: Decision): void => {
      if (waiting?.id !== id) return;
      waiting = undefined;
      clearInterval(timer);
      report({ step: undefined });
      resolve(decision);
    };
    waiting = { id, decide };
    signal.addEventListener("abort", () => decide("approve"));
    show();
  });
}

async function review(proposal: Proposal): Promise<Answer> {
  const { round, query, answer, proxy, signal } = proposal;
  if (!("prices" in query) || !answer) return answer;
  const { prices } = query;
  if ("bids" in answer) {
    const asked = stepMode && answer.bids.length > 0;
    return asked && (await askHer({ round, prices, best: null, others: answer.bids }, proposal)) === "decline"
      ? null
      : answer;
  }
  if (!("items" in answer)) return answer;
  const tiers = "tiers" in query ? query.tiers : undefined;
  const decision = stepMode
    ? await askHer({ round, prices, tiers, best: answer, others: answer.more ?? [] }, proposal)
    : "approve";
  const byHand = Array.isArray(decision);
  const sent = byHand ? proxy.bidOn(decision) : answer;
  const lots = countsOf(sent.items);
  const [items, counts] = [lots.map(([item]) => item), lots.map(([, units]) => units)];
  if (!signal.aborted)
    post({ type: "answered", answered: { round, prices, items, counts, value: sent.value, byHand } });
  return sent;
}

function audit(): void {
  if (receipt) report({ faults: seat?.audit(receipt) });
}

function handle(message: ToWorker): void {
  switch (message.type) {
    case "connect":
      seat = new Seat(message.address, {
        connector: connectSocketIo,
        witnessed: message.witnessed,
        secret: message.address.secret,
        review,
        sketching: () => !stepMode,
        // The page shows them from her view.
        onChange: () => undefined,
        onState(auction, view) {
          receipt = auction.side === "buy" ? null : view.receipt;
          report({ auction, view });
          audit();
        },
        onConnection: (connection) => report({ connection }),
        onWitness: (witnessed) => post({ type: "witnessed", witnessed }),
        onWarning: (warning) => report({ warning }),
        onFailure: ({ code, message }) => report({ failure: { code, message } }),
      });
      break;
    case "bid":
      seat?.bidWith(message.valuation, message.revision);
      audit();
      break;
    case "lodge":
      seat?.lodge(message.valuation, message.keep, message.revision);
      break;
    case "withdraw":
    case "reconnect":
    case "markSeen":
      seat?.[message.type]();
      break;
    case "step-mode":
      stepMode = message.on;
      if (!stepMode) waiting?.decide("approve");
      break;
    case "decide":
      if (waiting?.id === message.id) waiting.decide(message.decision);
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  try {
    handle(data);
  } catch (error) {
    report({ warning: messageOf(error) });
  }
});
