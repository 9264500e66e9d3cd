import { useEffect, useRef, useState } from "preact/hooks";
import type { Witnessed } from "../../../shared/draw/witness.js";
import type { Address } from "../../../shared/protocol/links.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import { useKept } from "../common/storage.js";
import workerUrl from "./worker.ts?entry-url";
import type { Answered, Decision, FromWorker, SeatStatus, ToWorker } from "./worker-messages.js";

/** What this browser keeps of one seat in one auction. It is a stored format: add to it, and change nothing. */
interface Kept {
  /** What she has confirmed. It goes to the worker, and no further unless she lodges it. */
  valuation: ValuationSpec | null;
  /** The dealt values that she had seen when she confirmed, as JSON. */
  dealt: string;
  stepMode: boolean;
  witnessed: Witnessed;
  /** Newest first. */
  answers: Answered[];
  drawSeen: boolean;
}

export interface SeatControl extends SeatStatus, Kept {
  confirm(valuation: ValuationSpec, lodge: boolean): void;
  withdraw(): void;
  setStepMode(on: boolean): void;
  decide(id: number, decision: Decision): void;
  markDrawSeen(): void;
}

const ANSWERS_KEPT = 40;

export function useSeat(address: Address): SeatControl {
  const [kept, update] = useKept<Kept>(`seat:${address.auction}:${address.token}`, () => ({
    valuation: null,
    dealt: "null",
    stepMode: false,
    witnessed: {},
    answers: [],
    drawSeen: false,
  }));
  const [status, setStatus] = useState<SeatStatus>({ connection: "connecting" });
  const [worker] = useState(() => new Worker(workerUrl, { type: "module" }));
  const send = (message: ToWorker): void => worker.postMessage(message);
  const resumed = useRef(false);

  useEffect(() => {
    const merge = (news: Partial<SeatStatus>): void => setStatus((before) => ({ ...before, ...news }));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === "status") merge(data.status);
      else if (data.type === "witnessed") update({ witnessed: data.witnessed });
      else update(({ answers }) => ({ answers: [data.answered, ...answers].slice(0, ANSWERS_KEPT) }));
    };
    worker.onerror = () => merge({ failure: { code: "internal", message: "this page's bidding program stopped" } });
    send({ type: "step-mode", on: kept.stepMode });
    send({ type: "connect", address, witnessed: kept.witnessed });
    // A phone that slept may hold a socket that looks open and is dead.
    const wake = (): void => void (document.hidden || send({ type: "reconnect" }));
    document.addEventListener("visibilitychange", wake);
    for (const event of ["online", "offline"]) addEventListener(event, wake);
  }, []);

  const withdraw = (): void => {
    update({ valuation: null });
    send({ type: "withdraw" });
  };

  const { view } = status;
  const dealt = JSON.stringify(view?.dealt ?? null);
  useEffect(() => {
    if (!view) return;
    if (kept.valuation && kept.dealt !== dealt) withdraw();
    else if (kept.valuation && !resumed.current) send({ type: "bid", valuation: kept.valuation });
    resumed.current = true;
  }, [view !== undefined, dealt]);

  return {
    ...status,
    ...kept,
    confirm(valuation, lodge) {
      update({ valuation, dealt });
      setStatus((before) => ({ ...before, warning: undefined }));
      send({ type: lodge ? "lodge" : "bid", valuation });
    },
    withdraw,
    setStepMode(on) {
      update({ stepMode: on });
      send({ type: "step-mode", on });
    },
    decide: (id, decision) => send({ type: "decide", id, decision }),
    markDrawSeen: () => update({ drawSeen: true }),
  };
}
