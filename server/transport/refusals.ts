import { type ServerResponse, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { LotwiseError } from "../../shared/basics/errors.js";
import { httpStatusOf } from "./status.js";

function bodyOf({ code, message }: LotwiseError): string {
  return JSON.stringify({ error: { code, message } });
}

export function refuseRequest(response: ServerResponse, refusal: LotwiseError): void {
  response.writeHead(httpStatusOf(refusal.code), { "content-type": "application/json" }).end(bodyOf(refusal));
}

export function refuseUpgrade(socket: Duplex, refusal: LotwiseError): void {
  const status = httpStatusOf(refusal.code);
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${bodyOf(refusal)}`, () =>
    socket.destroy(),
  );
}
