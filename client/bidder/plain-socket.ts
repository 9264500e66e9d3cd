import { performance } from "node:perf_hooks";
import { WebSocket } from "ws";
import { Heartbeat, QUICK_HEARTBEAT, SILENT_BEATS } from "../../shared/protocol/heartbeat.js";
import { WS_PATH } from "../../shared/protocol/messages.js";
import { type Connector, GOODBYE_MS, SILENCE } from "./channel.js";

/** Whether this thread has had nothing to do at some time since the last call. */
function idleMeter(): () => boolean {
  let idle = performance.nodeTiming.idleTime;
  return () => {
    const before = idle;
    idle = performance.nodeTiming.idleTime;
    return idle > before;
  };
}

/** A bare WebSocket, for Node only. It is the lighter choice for many bots in one process. */
export const connectPlain: Connector = (origin, events, patient) => {
  const query = patient ? "" : `?${new URLSearchParams(QUICK_HEARTBEAT)}`;
  const socket = new WebSocket(origin.replace(/^http/, "ws") + WS_PATH + query, { perMessageDeflate: false });
  let cause: string | undefined;
  const heartbeat = new Heartbeat({
    allowed: patient ? SILENT_BEATS.patient : SILENT_BEATS.quick,
    // The server may share this thread with a crowd of bots, and be waiting for its turn.
    counts: idleMeter(),
    // An older server pings too seldom, but answers a ping.
    beat: (silent) => silent > 1 && socket.readyState === WebSocket.OPEN && socket.ping(),
    dead() {
      cause = SILENCE;
      socket.terminate();
    },
  });
  socket.on("open", () => {
    heartbeat.heard();
    events.open();
  });
  for (const sign of ["ping", "pong"])
    socket.on(sign, () => {
      heartbeat.heard();
      events.pinged();
    });
  socket.on("message", (data) => {
    heartbeat.heard();
    events.text(data.toString());
  });
  socket.on("error", (error) => {
    cause ??= error.message;
  });
  socket.on("close", () => {
    heartbeat.stop();
    events.close(cause ?? "the connection closed");
  });
  return {
    send: (text) => socket.send(text),
    close() {
      heartbeat.stop();
      socket.close();
      setTimeout(() => socket.terminate(), GOODBYE_MS).unref();
    },
  };
};
