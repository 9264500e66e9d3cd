import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Address } from "../../../shared/protocol/links.js";
import { type ValuationSpec, valuationSchema } from "../../../shared/protocol/market.js";
import { useKept } from "../common/storage.js";
import { caughtUp, type Kept, nothingKept, same } from "./kept-seat.js";
import workerUrl from "./worker.ts?entry-url";
import type { Decision, FromWorker, SeatStatus, ToWorker } from "./worker-messages.js";

/** What she has asked for, until the server's own view shows it. */
type Request = { type: "lodge"; valuation: ValuationSpec; keep: boolean } | { type: "bid"; valuation: ValuationSpec };

export interface SeatControl extends SeatStatus, Kept {
  /** The server has yet to confirm what she last asked for. */
  saving: boolean;
  /** She said that she was ready on another device, which alone has those values. */
  readyElsewhere: boolean;
  /** This page is to bid, in place of the server if she had lodged. */
  bid(valuation: ValuationSpec): void;
  lodge(valuation: ValuationSpec, keep: boolean): void;
  /** Opens or closes the form. What she has lodged stands meanwhile. */
  setChanging(on: boolean): void;
  withdraw(): void;
  markSeen(): void;
  setStepMode(on: boolean): void;
  decide(id: number, decision: Decision): void;
  markDrawSeen(): void;
}

const ANSWERS_KEPT = 40;

export function useSeat(address: Address): SeatControl {
  const [kept, update] = useKept<Kept>(`seat:${address.auction}:${address.token}`, nothingKept);
  const [status, setStatus] = useState<SeatStatus>({ connection: "connecting" });
  const [request, setRequest] = useState<Request>();
  const [readyElsewhere, setReadyElsewhere] = useState(false);
  const [worker] = useState(() => new Worker(workerUrl, { type: "module" }));
  const send = (message: ToWorker): void => worker.postMessage(message);
  const merge = (news: Partial<SeatStatus>): void => setStatus((before) => ({ ...before, ...news }));
  const resumed = useRef(false);

  useEffect(() => {
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === "status") {
        merge(data.status);
        // A supplier's page has a socket of its own.
        if (data.status.auction?.side === "buy") worker.terminate();
        if (data.status.warning) setRequest(undefined);
      } else if (data.type === "witnessed") update({ witnessed: data.witnessed });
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

  const { auction, view } = status;
  const revision = auction?.edits?.length ?? 0;
  const told = useMemo(
    () => view && JSON.stringify([revision, view.dealt, view.lodgement, view.concealed]),
    [revision, view],
  );
  const now = useMemo(
    () => auction && view && caughtUp(kept, auction, view),
    [told, kept.valuation, kept.changing, kept.dealt, kept.revision],
  );
  useEffect(() => {
    if (!view || !now) return;
    const { valuation } = now.news;
    // After a deal the worker must not bid from the old values. Withdrawing would also take back what is lodged.
    if (now.redealt && !view.lodged && resumed.current) send({ type: "withdraw" });
    if (valuation && !resumed.current) send({ type: "bid", valuation, revision });
    if (!resumed.current) setReadyElsewhere(view.ready && !view.lodged && !valuation);
    resumed.current = true;
    update(now.news);
  }, [told]);

  const bidHere = (valuation: ValuationSpec): void => {
    update({ ...now?.news, valuation, changing: null });
    send({ type: "bid", valuation, revision });
  };
  useEffect(() => {
    if (!request || !view) return;
    const { type, ...asked } = request;
    const met = type === "lodge" ? same(view.lodgement, asked) : !view.lodged;
    if (met && type === "bid") bidHere(request.valuation);
    if (met) update({ changing: null });
    if (met || view.phase !== "lobby") setRequest(undefined);
  }, [request, view]);
  // The request names the lots as they were.
  useEffect(() => setRequest(undefined), [revision]);

  const begin = (next?: Request): void => {
    merge({ warning: undefined });
    setReadyElsewhere(false);
    setRequest(next);
  };

  return {
    ...status,
    ...kept,
    ...now?.news,
    saving: request !== undefined,
    readyElsewhere: readyElsewhere && view?.ready === true,
    bid(valuation) {
      // The server heeds no `ready` from a lodged seat, so it must have let go first.
      const handBack = view?.lodged || request !== undefined;
      begin(view?.lodged ? { type: "bid", valuation } : undefined);
      if (handBack) send({ type: "withdraw" });
      if (!view?.lodged) bidHere(valuation);
    },
    lodge(spec, keep) {
      // In the form in which the server will show it.
      const valuation = valuationSchema.safeParse(spec).data ?? spec;
      begin({ type: "lodge", valuation, keep });
      send({ type: "lodge", valuation, keep, revision });
    },
    setChanging(on) {
      begin();
      update({ ...now?.news, changing: (on && view?.lodgement?.valuation) || null });
    },
    withdraw() {
      begin();
      update({ valuation: null, changing: null });
      send({ type: "withdraw" });
    },
    markSeen: () => send({ type: "markSeen" }),
    setStepMode(on) {
      update({ stepMode: on });
      send({ type: "step-mode", on });
    },
    decide: (id, decision) => send({ type: "decide", id, decision }),
    markDrawSeen: () => update({ drawSeen: true }),
  };
}
