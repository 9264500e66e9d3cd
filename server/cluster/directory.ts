import { setTimeout as sleep } from "node:timers/promises";
import { LotwiseError, messageOf } from "../../shared/basics/errors.js";
import { moving } from "../auction/custody.js";
import { readFailure } from "../store/postgres/database.js";
import type { Roster } from "../store/postgres/roster.js";
import type { Membership, Peer } from "./membership.js";

/** An auction that does not exist is "here", where it is refused like any other. */
type Place = "here" | Peer;

const MOST_REMEMBERED = 100_000;
const RETRY_MS = 200;
/** Beyond the lease, for the owner to be struck off and another to take over. */
const TAKEOVER_MS = 4000;

/** Finds each auction's owner. An owner keeps an auction for as long as it is enrolled, so what was found stays true. */
export class Directory {
  private readonly owners = new Map<string, string>();
  private readonly asking = new Map<string, Promise<Place | undefined>>();

  constructor(
    private readonly roster: Roster,
    private readonly membership: Membership,
    private readonly onClaim: (auction: string) => void,
  ) {}

  /** Takes an auction that has no owner. Undefined while it is changing hands. */
  async placeOf(auction: string): Promise<Place | undefined> {
    const { membership } = this;
    if (!membership.leased && !membership.trouble) await membership.refresh();
    const known = this.placeAt(this.owners.get(auction));
    if (known) return known;
    if (membership.trouble) throw membership.trouble;
    const asked = this.asking.get(auction) ?? this.lookUp(auction).finally(() => this.asking.delete(auction));
    this.asking.set(auction, asked);
    return asked;
  }

  /**
   * Calls `attempt` with the auction's owner until it succeeds, waiting out a takeover. Resolves with "here" instead if
   * that is this server. An attempt that returns undefined must have had no effect.
   */
  async reach<T>(
    auction: string,
    wanted: () => boolean,
    attempt: (owner: Peer, patienceMs: number) => Promise<T | undefined>,
  ): Promise<T | "here"> {
    const until = performance.now() + 1000 * this.membership.leaseSeconds + TAKEOVER_MS;
    let owner: Place | undefined;
    do {
      owner = await this.placeOf(auction);
      if (owner === "here") return owner;
      const result = owner && (await attempt(owner, Math.max(RETRY_MS, until - performance.now())));
      if (result) return result;
      this.owners.delete(auction);
      await sleep(RETRY_MS);
    } while (wanted() && performance.now() < until);
    if (!owner) throw moving();
    throw new LotwiseError("unreachable", "the server that owns this auction does not answer. Try again in a moment");
  }

  /** Takes a share of the unfinished auctions that have no owner, and resolves with their number. */
  async claimShare(sharers: number): Promise<number> {
    const claimed = await this.claiming((server) => this.roster.claimShare(server, sharers));
    return claimed.length;
  }

  private placeAt(owner: string | undefined): Place | undefined {
    const { self, leased, members } = this.membership;
    if (owner === undefined) return undefined;
    return owner !== self?.id ? members.get(owner) : leased ? "here" : undefined;
  }

  private async lookUp(auction: string): Promise<Place | undefined> {
    const ownerNow = (): ReturnType<Roster["ownerOf"]> => this.roster.ownerOf(auction).catch(readFailure);
    let owner = await ownerNow();
    if (owner === null) {
      await this.claiming(async (server) => ((await this.roster.claim(server, auction)) ? [auction] : []));
      owner = await ownerNow();
    }
    if (owner === undefined) return "here";
    if (owner === null) {
      if (!(await this.roster.isBeyondAll(auction).catch(readFailure))) return undefined;
      throw new LotwiseError(
        "unreachable",
        "this auction needs a later Lotwise than any server that is running. It goes on when the operator starts one",
      );
    }
    if (!this.membership.members.has(owner)) await this.membership.refresh();
    if (this.owners.size >= MOST_REMEMBERED) this.owners.clear();
    this.owners.set(auction, owner);
    return this.placeAt(owner);
  }

  private async claiming(claim: (server: string) => Promise<string[]>): Promise<string[]> {
    const server = this.membership.self?.id ?? "";
    try {
      const claimed = await claim(server);
      for (const auction of claimed) this.onClaim(auction);
      return claimed;
    } catch (error) {
      // It may have been committed, and would leave auctions with an owner who does not know of them.
      this.membership.lose(server, messageOf(error));
      return readFailure(error);
    }
  }
}
