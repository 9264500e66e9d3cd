import { WebSocket } from "ws";
import { LIMITS } from "../../shared/basics/limits.js";
import { Heartbeat, QUICK_HEARTBEAT, SILENT_BEATS } from "../../shared/protocol/heartbeat.js";
import { WS_PATH } from "../../shared/protocol/messages.js";
import type { Conversation, Wire } from "../transport/session.js";
import type { Target } from "./forward.js";

/**
 * Joins a client's socket to a WebSocket to the auction's owner, which does all the checking. When either ends so does
 * the other, and the client reconnects. Resolves with undefined if the owner cannot be reached.
 */
export function relay(wire: Wire, { origin, headers, gone, patienceMs }: Target): Promise<Conversation | undefined> {
  const socket = new WebSocket(`${origin}${WS_PATH}?${new URLSearchParams(QUICK_HEARTBEAT)}`, {
    headers,
    handshakeTimeout: Math.ceil(patienceMs),
    perMessageDeflate: false,
  });
  const cut = (): void => socket.terminate();
  const heartbeat = new Heartbeat({ allowed: SILENT_BEATS.quick, dead: cut });
  let open = false;
  gone.addEventListener("abort", cut);
  socket.on("error", () => undefined);
  socket.on("ping", () => heartbeat.heard());
  socket.on("message", (text) => {
    heartbeat.heard();
    if (wire.backlog() <= LIMITS.sendBufferBytes) return wire.send(text.toString());
    wire.destroy();
    cut();
  });
  return new Promise((resolve) => {
    socket.on("close", () => {
      heartbeat.stop();
      gone.removeEventListener("abort", cut);
      if (open) wire.close();
      resolve(undefined);
    });
    socket.on("open", () => {
      open = true;
      resolve({
        // The owner refuses whatever is not text, so an empty frame can stand for it.
        receive: (data) =>
          socket.bufferedAmount > LIMITS.sendBufferBytes
            ? cut()
            : socket.send(typeof data === "string" ? data : Buffer.alloc(0)),
        end: () => socket.close(),
      });
    });
  });
}
