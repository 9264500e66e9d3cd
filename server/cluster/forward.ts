import {
  Agent,
  request as httpRequest,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type ServerResponse,
} from "node:http";
import { pipeline } from "node:stream";
import { LotwiseError } from "../../shared/basics/errors.js";
import { MISDIRECTED } from "../transport/front-door.js";
import { refuseRequest } from "../transport/refusals.js";

/** Another server, and what to show it. */
export interface Target {
  origin: string;
  headers: Record<string, string>;
  gone: AbortSignal;
  /** How long it may take to show that it is there. */
  patienceMs: number;
}

const OF_ONE_HOP = ["connection", "keep-alive", "upgrade", "http2-settings", "te", "trailer", "transfer-encoding"];
/** Shorter than the least time for which any server keeps an idle connection. */
const IDLE_MS = 4000;

function endToEnd(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_HOP.includes(name)));
}

/** Passes HTTP requests on to other servers. */
export class Forwarder {
  private readonly agent = new Agent({ keepAlive: true, timeout: IDLE_MS });

  /**
   * Resolves with true once the client is being answered, and with undefined if the request can be tried elsewhere.
   * A command's body is held back until the target asks for it, and the target acts only on the body's end. So a command
   * is never carried out twice, and one sent to a dead or hung server is not lost.
   */
  forward(request: IncomingMessage, response: ServerResponse, target: Target): Promise<true | undefined> {
    const { method, url: path } = request;
    const reads = method === "GET" || method === "HEAD";
    const { "content-length": length, ...headers } = endToEnd(request.headers);
    const framing = Number(length) > 0 ? { "content-length": length } : { "transfer-encoding": "chunked" };
    return new Promise((resolve) => {
      const onward = httpRequest(target.origin, {
        method,
        path,
        agent: this.agent,
        signal: target.gone,
        headers: { ...headers, ...(!reads && framing), ...target.headers, expect: "100-continue" },
      });
      const timer = setTimeout(() => onward.destroy(), target.patienceMs);
      const abandon = (): void => void onward.destroy();
      let sent = false;
      let answered = false;
      response.once("close", abandon);
      if (reads) onward.end();
      onward.once("continue", () => {
        clearTimeout(timer);
        sent = !reads;
        if (sent) request.pipe(onward);
      });
      onward.once("response", (answer) => {
        if (answer.statusCode === MISDIRECTED) return abandon();
        answered = true;
        response.writeHead(answer.statusCode ?? 502, endToEnd(answer.headers));
        pipeline(answer, response, () => undefined);
        resolve(true);
      });
      onward.on("error", () => undefined);
      onward.once("close", () => {
        clearTimeout(timer);
        response.off("close", abandon);
        // The rest of a body that the target has refused.
        if (sent) request.unpipe(onward).resume();
        if (sent && !answered) {
          const message = "the server that owns this auction stopped answering. Check whether this was done";
          refuseRequest(response, new LotwiseError("unreachable", message));
        }
        resolve(sent || undefined);
      });
    });
  }

  close(): void {
    this.agent.destroy();
  }
}
