import { LotwiseError, messageOf } from "../../shared/basics/errors.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import { type Custody, moving } from "../auction/custody.js";
import type { Log } from "../auction/log.js";
import { SharedAllowances } from "../store/postgres/allowances.js";
import { Roster } from "../store/postgres/roster.js";
import { PostgresStore } from "../store/postgres/store.js";
import { Directory } from "./directory.js";
import { Membership } from "./membership.js";
import { Switchboard } from "./switchboard.js";

const SHORTEST_SILENCE_MS = 1000;

/** One of the servers that share a PostgreSQL database. It keeps its auctioneer in step with its lease. */
export class Cluster implements Custody {
  readonly allowances: SharedAllowances;
  private readonly membership: Membership;
  private readonly directory: Directory;
  private auctioneer: Auctioneer | undefined;
  /** Auctions that this server owns and has not read yet, each with the cause of the last failure to. */
  private readonly unread = new Map<string, string | undefined>();
  private sweeping: Promise<void> | undefined;
  private foundAny = false;

  private constructor(
    readonly store: PostgresStore,
    leaseSeconds: number,
    private readonly log: Log,
  ) {
    this.allowances = new SharedAllowances(store.reads);
    this.membership = new Membership(store.database, leaseSeconds, log, {
      began: (id) => {
        store.writeAs(id, (cause) => this.membership.lose(id, cause));
        this.auctioneer?.reopen();
      },
      renewed: () => void this.sweep(),
      lost: (cause) => {
        store.abandonWrites(cause);
        this.unread.clear();
        this.auctioneer?.suspend(cause);
        this.auctioneer?.services.activity.emit("lease-lost");
      },
      lapsed: (cause) => this.auctioneer?.letGo(cause),
    });
    const roster = new Roster(store.database.pool(1), store.reads);
    this.directory = new Directory(roster, this.membership, (id) => this.unread.set(id, undefined));
  }

  static async open(url: string, leaseSeconds: number, log: Log): Promise<Cluster> {
    // A renewal on a dead connection must leave time for another within the lease.
    const store = await PostgresStore.open(url, Math.max(250 * leaseSeconds, SHORTEST_SILENCE_MS));
    const { ignored } = store.database.address;
    if (ignored.length > 0) log.warn({ parameters: ignored }, "ignored in the database's address");
    return new Cluster(store, leaseSeconds, log);
  }

  /** Whether it has a lease, even if it has not yet found out why that could not be renewed. */
  get leased(): boolean {
    return this.membership.leased;
  }

  get size(): number {
    return this.membership.members.size;
  }

  serve(auctioneer: Auctioneer): Switchboard {
    this.auctioneer = auctioneer;
    return new Switchboard(auctioneer, this.membership, this.directory);
  }

  /** Call it once the server listens at `origin`. */
  async join(origin: string, operatorHash: string): Promise<void> {
    await this.membership.join({ origin, operatorHash });
    await this.sweeping;
  }

  /** Hands this server's auctions over: any other server may take them from then on. */
  leave(): Promise<void> {
    const cause = new LotwiseError("unreachable", "this server is shutting down. Try again in a moment");
    return this.membership.leave(cause, this.store.stopWriting(cause));
  }

  async isHere(auction: string): Promise<boolean> {
    const place = await this.directory.placeOf(auction);
    if (!place) throw moving();
    return place === "here";
  }

  redeem(code: string): ReturnType<Custody["redeem"]> {
    return this.store.redeem(code);
  }

  knowsOperator(tokenHash: string): boolean {
    return [...this.membership.members.values()].some(({ operatorHash }) => operatorHash === tokenHash);
  }

  private sweep(): Promise<void> {
    this.sweeping ??= this.takeOver()
      // The membership has logged it, and sweeps again once the database is back.
      .catch(() => undefined)
      .finally(() => {
        this.sweeping = undefined;
      });
    return this.sweeping;
  }

  /** First a fair share of what has no owner, and a beat later all that the others have left. */
  private async takeOver(): Promise<void> {
    this.foundAny = (await this.directory.claimShare(this.foundAny ? 1 : this.size)) > 0;
    for (const [id, lastCause] of this.unread) {
      if (this.membership.trouble) return;
      try {
        if (await this.isHere(id)) await this.auctioneer?.resume(id);
        this.unread.delete(id);
      } catch (error) {
        const cause = messageOf(error);
        if (cause !== lastCause) this.log.error({ auction: id, cause }, "auction not resumed");
        this.unread.set(id, cause);
      }
    }
  }
}
