import type { IncomingMessage, ServerResponse } from "node:http";
import type { LotwiseError } from "../../shared/basics/errors.js";
import { API_PATH } from "../../shared/protocol/http.js";
import { SOCKET_IO_PATH } from "../../shared/protocol/messages.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import { explain } from "../auction/log.js";
import { hashToken } from "../auction/tokens.js";
import type { Peers } from "../transport/front-door.js";
import { plainSockets, type SocketTransport } from "../transport/plain-sockets.js";
import { refuseRequest } from "../transport/refusals.js";
import { type Conversation, Session, type Wire } from "../transport/session.js";
import type { Directory } from "./directory.js";
import { Forwarder, type Target } from "./forward.js";
import type { Membership, Peer } from "./membership.js";
import { relay } from "./relay.js";
import { RoutedSession } from "./routed-session.js";

/** Holds the receiver's secret and the sender's id. */
const PEER_HEADER = "lotwise-peer";
const AUCTION_ROUTE = new RegExp(`^${API_PATH}/auctions/([^/?]+)`);

function auctionIn(url: string): string | undefined {
  const [, id] = AUCTION_ROUTE.exec(url) ?? [];
  try {
    return id && decodeURIComponent(id);
  } catch {
    return undefined;
  }
}

/** The server that holds a polling connection, whose id begins with that server's. */
function holderIn(url: string): string | undefined {
  if (!url.startsWith(SOCKET_IO_PATH)) return undefined;
  return new URLSearchParams(url.split("?")[1]).get("sid")?.split(".")[0];
}

/** Passes on the requests and sockets that belong with another server, and takes those that others pass on. */
export class Switchboard implements Peers {
  readonly sockets: SocketTransport;
  private readonly forwarder = new Forwarder();

  constructor(
    private readonly auctioneer: Auctioneer,
    private readonly membership: Membership,
    private readonly directory: Directory,
  ) {
    this.sockets = plainSockets((wire) => new Session(auctioneer, wire));
  }

  /** Begins the ids of this server's socket.io connections. */
  get linePrefix(): string {
    return `${this.membership.self?.id}.`;
  }

  admit({ headers }: IncomingMessage): Promise<boolean> | undefined {
    const shown = headers[PEER_HEADER];
    return typeof shown === "string" ? this.recognise(shown) : undefined;
  }

  refusal(): LotwiseError | undefined {
    return this.membership.leased ? undefined : this.membership.trouble;
  }

  converse(wire: Wire): Conversation {
    return new RoutedSession(this.auctioneer, wire, async (auction, wanted) => {
      const line = await this.directory.reach(auction, wanted, (owner, ms) => relay(wire, this.target(owner, ms)));
      if (line !== "here") this.auctioneer.services.activity.emit("passed-on", "socket");
      return line;
    });
  }

  async passOn(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const { activity, log } = this.auctioneer.services;
    const forward = async (peer: Peer, ms: number): Promise<true | undefined> =>
      response.destroyed || this.forwarder.forward(request, response, this.target(peer, ms));
    try {
      const auction = auctionIn(request.url ?? "");
      const passed = auction
        ? (await this.directory.reach(auction, () => !response.destroyed, forward)) !== "here"
        : await this.passOnPoll(holderIn(request.url ?? ""), forward);
      if (passed) activity.emit("passed-on", "request");
      return passed;
    } catch (error) {
      refuseRequest(response, explain(error, log));
      return true;
    }
  }

  close(): void {
    this.forwarder.close();
  }

  /** If the holder is gone, socket.io here says that it knows no such connection, and the client opens another. */
  private async passOnPoll(
    holder: string | undefined,
    forward: (peer: Peer, ms: number) => Promise<true | undefined>,
  ): Promise<boolean> {
    const { self, members, leaseSeconds } = this.membership;
    const peer = holder === undefined || holder === self?.id ? undefined : members.get(holder);
    return Boolean(peer && (await forward(peer, 1000 * leaseSeconds)));
  }

  private target({ origin, secret, gone }: Peer, patienceMs: number): Target {
    return { origin, gone, patienceMs, headers: { [PEER_HEADER]: `${secret} ${this.membership.self?.id}` } };
  }

  private async recognise(shown: string): Promise<boolean> {
    const { membership } = this;
    const [secret, sender] = shown.split(" ");
    const isOurs = (): boolean => hashToken(secret) === hashToken(membership.self?.secret ?? `not ${secret}`);
    if (!isOurs()) return false;
    // A server that has just joined brings an operator's token, and one that was stopped may have lost its lease.
    if (!membership.members.has(sender) || !membership.leased) await membership.refresh();
    return isOurs() && membership.leased;
  }
}
