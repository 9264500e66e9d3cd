import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type Server, STATUS_CODES } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { networkInterfaces } from "node:os";
import { invalidInput, type LotwiseError, messageOf } from "../shared/errors.js";
import { LIMITS } from "../shared/limits.js";
import { SOCKET_IO_PATH, WS_PATH } from "../shared/protocol/messages.js";
import { Auctioneer } from "./auction/auctioneer.js";
import { House } from "./auction/house.js";
import { type Log, SILENT } from "./auction/log.js";
import { newToken } from "./auction/tokens.js";
import { SolverPool } from "./solver/pool.js";
import { MemoryStore } from "./store/memory.js";
import type { Store } from "./store/store.js";
import { Gate } from "./transport/gate.js";
import { plainSockets } from "./transport/plain-sockets.js";
import type { SocketIoTransport } from "./transport/socket-io.js";
import { httpStatusOf } from "./transport/status.js";
import { WebRequest } from "./transport/web-request.js";

export interface ServerOptions {
  /** Any free port if absent. */
  port?: number;
  host?: string;
  /** The server closes it when it closes. */
  store?: Store;
  solvers?: SolverPool;
  log?: Log;
  operatorToken?: string;
  /** Where a proxy in front makes the server appear. */
  publicOrigin?: string;
  /** Serves plain WebSockets and nothing else, which starts faster. */
  botsOnly?: boolean;
}

export interface RunningServer {
  /** Reaches the server from this machine. */
  origin: string;
  /** Reach it from other devices; none if it listens on loopback only. */
  origins: string[];
  operatorToken: string;
  auctioneer: Auctioneer;
  close(): Promise<void>;
}

function originsOf({ address, port }: AddressInfo, publicOrigin?: string): Pick<RunningServer, "origin" | "origins"> {
  const at = (host: string): string => `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
  const everywhere = address === "0.0.0.0" || address === "::";
  const network = Object.values(networkInterfaces())
    .flatMap((entries) => entries ?? [])
    .filter((entry) => !entry.internal);
  const reachable = network.filter((entry) => (everywhere ? entry.family === "IPv4" : entry.address === address));
  return {
    origin: at(everywhere ? "127.0.0.1" : address),
    origins: publicOrigin ? [publicOrigin] : reachable.map((entry) => at(entry.address)),
  };
}

async function listen(http: Server, port: number, host: string): Promise<void> {
  try {
    await once(http.listen({ port, host, backlog: LIMITS.bidders }), "listening");
  } catch (error) {
    const inUse = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw invalidInput(
      inUse
        ? `port ${port} is in use. Choose another with --port`
        : `cannot listen on ${host}:${port}: ${messageOf(error)}`,
    );
  }
}

function refusalBody({ code, message }: LotwiseError): string {
  return JSON.stringify({ error: { code, message } });
}

/** One port for plain WebSockets, socket.io, the HTTP API and the pages. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const { store = new MemoryStore(), solvers = new SolverPool(), log = SILENT, operatorToken = newToken() } = options;
  const house = new House();
  const auctioneer = new Auctioneer({ store, solvers, house, log }, operatorToken);
  const gate = new Gate(options.publicOrigin);
  const plain = plainSockets(auctioneer);
  const http = createServer({ IncomingMessage: WebRequest });
  http.maxConnections = LIMITS.sockets;
  const where = (): ReturnType<typeof originsOf> => originsOf(http.address() as AddressInfo, options.publicOrigin);

  let io: SocketIoTransport | undefined;
  let app: RequestListener = (_, response) => response.writeHead(404).end();
  if (!options.botsOnly) {
    const [{ socketIo }, { httpApp }] = await Promise.all([
      import("./transport/socket-io.js"),
      import("./transport/http-app.js"),
    ]);
    io = socketIo(auctioneer);
    app = await httpApp({ auctioneer, origins: () => where().origins, origin: () => where().origin });
  }
  const ioFor = ({ url }: IncomingMessage): SocketIoTransport | undefined =>
    url?.startsWith(SOCKET_IO_PATH) ? io : undefined;

  const sockets = new Set<Socket>();
  http.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  http.on("request", (request, response) => {
    const refusal = gate.refusal(request, ioFor(request)?.lineOf(request));
    if (refusal)
      response.writeHead(httpStatusOf(refusal.code), { "content-type": "application/json" }).end(refusalBody(refusal));
    else (ioFor(request)?.poll ?? app)(request, response);
  });
  http.on("upgrade", (request, socket, head) => {
    socket.on("error", () => socket.destroy());
    const refusal = gate.refusal(request);
    const transport = request.url?.split("?")[0] === WS_PATH ? plain : ioFor(request);
    const status = refusal ? httpStatusOf(refusal.code) : 404;
    if (transport && !refusal) transport.upgrade(request, socket, head);
    else
      socket.end(
        `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${refusal ? refusalBody(refusal) : ""}`,
        () => socket.destroy(),
      );
  });

  const close = async (): Promise<void> => {
    auctioneer.stop();
    http.close();
    plain.close();
    io?.close();
    for (const socket of sockets) socket.destroy();
    solvers.stopThreads();
    house.close();
    await store.close();
  };

  try {
    await auctioneer.recover();
    await listen(http, options.port ?? 0, options.host ?? "127.0.0.1");
  } catch (error) {
    await close();
    throw error;
  }
  return { ...where(), operatorToken, auctioneer, close };
}
