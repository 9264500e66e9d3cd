import { WebSocket } from "ws";
import { PING_SECONDS, WS_PATH } from "../../shared/protocol/messages.js";
import type { Connector } from "./channel.js";

/** A bare WebSocket, for Node only. It is the lighter choice for many bots in one process. */
export const connectPlain: Connector = (origin, events) => {
  const socket = new WebSocket(origin.replace(/^http/, "ws") + WS_PATH, { perMessageDeflate: false });
  let cause = "the connection closed";
  const watchdog = setTimeout(() => socket.terminate(), 4000 * PING_SECONDS).unref();
  socket.on("open", events.open);
  socket.on("ping", () => watchdog.refresh());
  socket.on("message", (data) => {
    watchdog.refresh();
    events.text(data.toString());
  });
  socket.on("error", (error) => {
    cause = error.message;
  });
  socket.on("close", () => {
    clearTimeout(watchdog);
    events.close(cause);
  });
  return { send: (text) => socket.send(text), close: () => socket.close() };
};
