import { io } from "socket.io-client";
import { SOCKET_IO_EVENT } from "../../shared/protocol/messages.js";
import type { Connector } from "./channel.js";

/** Works in Node, pages and Web Workers, and falls back to long polling where WebSockets are blocked. */
export const connectSocketIo: Connector = (origin, events) => {
  const socket = io(origin, {
    forceNew: true,
    reconnection: false,
    transports: ["websocket", "polling"],
    tryAllTransports: true,
  });
  socket.on("connect", events.open);
  socket.on(SOCKET_IO_EVENT, (text: unknown) => events.text(String(text)));
  socket.on("disconnect", events.close);
  socket.on("connect_error", (error) => events.close(error.message));
  return { send: (text) => void socket.emit(SOCKET_IO_EVENT, text), close: () => void socket.close() };
};
