import { EventEmitter } from "node:events";
import type { RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { type Origins, originsOf, peerOriginOf } from "./addresses.js";
import type { Activity } from "./auction/activity.js";
import { Auctioneer } from "./auction/auctioneer.js";
import { House } from "./auction/house.js";
import { type Log, SILENT } from "./auction/log.js";
import { Courier, type Post } from "./auction/mail/courier.js";
import { hashToken, newToken } from "./auction/tokens.js";
import type { Cluster } from "./cluster/cluster.js";
import { SolverPool } from "./solver/pool.js";
import { MemoryStore } from "./store/memory.js";
import type { Store } from "./store/store.js";
import { FrontDoor } from "./transport/front-door.js";
import { Gate } from "./transport/gate.js";
import { Guesses } from "./transport/guesses.js";
import { plainSockets } from "./transport/plain-sockets.js";
import { Proxies } from "./transport/proxies.js";
import { type Converse, Session } from "./transport/session.js";
import type { SocketIoTransport } from "./transport/socket-io.js";

export interface ServerOptions {
  /** Any free port if absent. */
  port?: number;
  host?: string;
  /** The server closes it when it closes. */
  store?: Store;
  /** The address of a PostgreSQL database, in place of `store`. Any number of servers may share it. */
  database?: string;
  /** Where the other servers on that database reach this one. */
  peerOrigin?: string;
  /** How long they wait for a silent server before they take its auctions. */
  leaseSeconds?: number;
  /** How long an idle HTTP connection is kept. */
  keepAliveSeconds?: number;
  solvers?: SolverPool;
  log?: Log;
  operatorToken?: string;
  /** Where a proxy in front makes the server appear. */
  publicOrigin?: string;
  /** The addresses or ranges of proxies whose X-Forwarded-For is believed. */
  trustedProxies?: readonly string[];
  /** Without it the server sends no mail. */
  post?: Post;
  /** Serves plain WebSockets and nothing else, which starts faster. */
  botsOnly?: boolean;
}

export interface RunningServer extends Origins {
  operatorToken: string;
  auctioneer: Auctioneer;
  close(): Promise<void>;
}

export const DEFAULT_LEASE_SECONDS = 8;
/** How long a server that hands over goes on answering the requests under way. */
const DRAIN_MS = 3000;

async function openCluster({ database, leaseSeconds, log }: ServerOptions): Promise<Cluster | undefined> {
  if (database === undefined) return undefined;
  const { Cluster } = await import("./cluster/cluster.js");
  return Cluster.open(database, leaseSeconds ?? DEFAULT_LEASE_SECONDS, log ?? SILENT);
}

/** One port for plain WebSockets, socket.io, the HTTP API and the pages. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const proxies = new Proxies(options.trustedProxies);
  const cluster = await openCluster(options);
  const { solvers = new SolverPool(), log = SILENT, operatorToken = newToken() } = options;
  const store = cluster?.store ?? options.store ?? new MemoryStore();
  const house = new House();
  const activity: Activity = new EventEmitter();
  let listening: (origin: string) => void = () => undefined;
  const linkOrigin = new Promise<string>((resolve) => {
    listening = resolve;
  });
  const courier = options.post && new Courier(options.post, linkOrigin);
  const auctioneer = new Auctioneer({ store, solvers, house, log, activity, courier }, operatorToken, cluster);
  const peers = cluster?.serve(auctioneer);
  const converse: Converse = (wire) => peers?.converse(wire) ?? new Session(auctioneer, wire);
  let address: AddressInfo;
  let closing: Promise<void> | undefined;
  const where = (): Origins => originsOf(address, options.publicOrigin);

  let io: SocketIoTransport | undefined;
  let app: RequestListener = (_, response) => response.writeHead(404).end();
  if (!options.botsOnly) {
    const [{ socketIo }, { httpApp }] = await Promise.all([
      import("./transport/socket-io.js"),
      import("./transport/http-app.js"),
    ]);
    io = socketIo(converse, () => peers?.linePrefix ?? "");
    const guesses = new Guesses(cluster?.allowances);
    app = await httpApp(
      { auctioneer, guesses, proxies, origins: () => where().origins, origin: () => where().origin },
      {
        unready: () =>
          closing ? "stopping" : store.healthy && (cluster?.leased ?? true) ? undefined : "storage-failed",
        connections: () => door.connectionCount,
        servers: () => cluster?.size ?? 1,
      },
    );
  }
  const gate = new Gate(options.publicOrigin, proxies);
  const door: FrontDoor = new FrontDoor(
    { gate, plain: plainSockets(converse), io, app, peers },
    { keepAliveSeconds: options.keepAliveSeconds },
  );

  const shutDown = async (): Promise<void> => {
    if (cluster) await door.drain(DRAIN_MS);
    if (courier) await courier.stop();
    auctioneer.stop();
    // Before the sockets close, so that whichever server a bidder reaches next can take her auction at once.
    if (cluster) await cluster.leave();
    door.close();
    peers?.close();
    solvers.stopThreads();
    house.close();
    await store.close();
  };
  const close = (): Promise<void> => {
    closing ??= shutDown();
    return closing;
  };

  try {
    if (!cluster) await auctioneer.recover();
    address = await door.listen(options.port ?? 0, options.host ?? "127.0.0.1");
    listening(where().origins[0] ?? where().origin);
    await cluster?.join(options.peerOrigin ?? peerOriginOf(address), hashToken(operatorToken));
  } catch (error) {
    await close();
    throw error;
  }
  return { ...where(), operatorToken, auctioneer, close };
}
