import { randomBytes } from "node:crypto";
import { setMaxListeners } from "node:events";
import { LotwiseError, messageOf } from "../../shared/basics/errors.js";
import type { Log } from "../auction/log.js";
import { newToken } from "../auction/tokens.js";
import type { Postgres } from "../store/postgres/database.js";
import type { Pool } from "../store/postgres/pool.js";
import { type Member, Roster } from "../store/postgres/roster.js";

export interface Peer extends Member {
  /** Aborts when it has been struck off. */
  gone: AbortSignal;
}

export interface MembershipListener {
  /** The server is enrolled under a new id, and owns nothing. */
  began(id: string): void;
  renewed(): void;
  /** Nothing more can be saved under that id. */
  lost(cause: LotwiseError): void;
  /** Other servers may now own what this one did. */
  lapsed(cause: LotwiseError): void;
}

const BEATS_PER_LEASE = 8;
/** After an outage, the others get this many beats to come back before they are struck off. */
const CALM_BEATS = 3;

/**
 * This server's lease, and its list of the others. After any doubt about the lease or a write, the server enrols under
 * a new id, so nothing that it began before can be saved after.
 */
export class Membership {
  self: Member | undefined;
  /** Why the server can own nothing just now. */
  trouble: LotwiseError | undefined = new LotwiseError("unreachable", "the server is starting");
  private readonly peers = new Map<string, Peer & { controller: AbortController }>();
  /** A connection of its own, so that a queue of reads cannot cost the lease. */
  private readonly pool: Pool;
  private readonly roster: Roster;
  /** Ids that may still be enrolled. */
  private ids: string[] = [];
  private safeUntil = 0;
  private calmBeats = 0;
  private beating: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private card: Pick<Member, "origin" | "operatorHash"> | undefined;

  constructor(
    private readonly database: Postgres,
    readonly leaseSeconds: number,
    private readonly log: Log,
    private readonly listener: MembershipListener,
  ) {
    this.pool = database.pool(1, 2 * database.silenceMs);
    this.roster = new Roster(this.pool);
  }

  /** No other server can have taken this one's auctions yet. */
  get leased(): boolean {
    return performance.now() < this.safeUntil;
  }

  /** With this server itself. */
  get members(): ReadonlyMap<string, Peer> {
    return this.peers;
  }

  async join(card: Pick<Member, "origin" | "operatorHash">): Promise<void> {
    this.card = card;
    try {
      await this.enrol(card);
      await this.renew();
    } catch (error) {
      throw new LotwiseError("storage-failed", `cannot use the database ${this.database.name}: ${messageOf(error)}`);
    }
    const tick = (): void => {
      if (this.trouble && !this.leased) this.listener.lapsed(this.trouble);
      void this.beat();
    };
    this.timer = setInterval(tick, (1000 * this.leaseSeconds) / BEATS_PER_LEASE).unref();
  }

  /** Resolves once the lease and the list of members are newer than this call, or the database has failed. */
  async refresh(): Promise<void> {
    await this.beating;
    await this.beat();
  }

  lose(id: string | undefined, cause: string): void {
    if (this.trouble || id !== this.self?.id) return;
    this.log.error({ cause }, "database lost");
    this.trouble = new LotwiseError(
      "storage-failed",
      `the server has lost its database (${cause}). Auctions go on by themselves when it is back`,
    );
    this.listener.lost(this.trouble);
    if (!this.leased) this.listener.lapsed(this.trouble);
  }

  /** Frees this server's auctions, once `settled` says that its last writes are. */
  async leave(cause: LotwiseError, settled: Promise<void>): Promise<void> {
    this.card = undefined;
    this.trouble = cause;
    this.safeUntil = 0;
    clearInterval(this.timer);
    await Promise.all([settled, this.beating]);
    try {
      if (this.ids.length > 0) await this.roster.strikeOff(this.ids.splice(0));
    } catch (error) {
      this.log.warn({ cause: messageOf(error) }, "not handed over: the others take over when the lease ends");
    }
    await this.pool.close();
  }

  private beat(): Promise<void> {
    this.beating ??= this.keepUp().finally(() => {
      this.beating = undefined;
    });
    return this.beating;
  }

  private async keepUp(): Promise<void> {
    try {
      if (this.card && this.trouble) await this.comeBack(this.card, this.trouble);
      // One broken connection is no outage, and a renewal can safely be repeated.
      if (!this.trouble) await this.renew().catch(() => this.renew());
    } catch (error) {
      this.lose(this.self?.id, messageOf(error));
    }
  }

  private async comeBack(card: NonNullable<Membership["card"]>, trouble: LotwiseError): Promise<void> {
    // Until the database answers, the auctions stay in memory to show why they are on hold.
    await this.pool.query("SELECT");
    this.safeUntil = 0;
    this.listener.lapsed(trouble);
    await this.roster.strikeOff(this.ids);
    this.ids = [];
    this.calmBeats = CALM_BEATS;
    await this.enrol(card);
    this.log.info({}, "database back");
  }

  private async enrol(card: NonNullable<Membership["card"]>): Promise<void> {
    const self = { ...card, id: randomBytes(6).toString("hex"), secret: newToken() };
    const sentAt = performance.now();
    this.ids.push(self.id);
    await this.roster.enrol(self, this.leaseSeconds);
    if (!this.card) return;
    this.self = self;
    this.trouble = undefined;
    this.safeUntil = sentAt + 1000 * this.leaseSeconds;
    this.log.info({ server: self.id, peerUrl: self.origin }, "lease taken");
    this.listener.began(self.id);
  }

  private async renew(): Promise<void> {
    const id = this.self?.id ?? "";
    const sentAt = performance.now();
    const members = await this.roster.renew(id, this.leaseSeconds, this.calmBeats-- <= 0);
    if (!this.card) return;
    this.follow(members);
    if (!this.peers.has(id)) {
      this.safeUntil = 0;
      this.lose(id, "its lease ran out");
      return;
    }
    this.safeUntil = sentAt + 1000 * this.leaseSeconds;
    if (!this.trouble) this.listener.renewed();
  }

  private follow(members: readonly Member[]): void {
    for (const [id, { controller }] of this.peers) {
      if (members.some((member) => member.id === id)) continue;
      this.peers.delete(id);
      controller.abort();
    }
    for (const member of members.filter(({ id }) => !this.peers.has(id))) {
      const controller = new AbortController();
      setMaxListeners(0, controller.signal);
      this.peers.set(member.id, { ...member, controller, gone: controller.signal });
    }
  }
}
