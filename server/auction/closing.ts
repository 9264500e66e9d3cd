import { invalidInput } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import type { AuctionState } from "./state.js";

/** A timer cannot span weeks, and does not follow a clock that is set or a machine that sleeps. */
const LONGEST_SLEEP_MS = 10_000;
/** Before a start that could not be saved is tried again. */
const RETRY_MS = 1000;

export function checkClosingTime(closesAt: string | undefined): void {
  if (closesAt !== undefined && Date.parse(closesAt) <= Date.now())
    throw invalidInput(`the closing time ${closesAt} has already passed. Choose a later one`);
}

/** Starts an auction at its closing time. The time is in the journal, so a restart only has to wind this up again. */
export class Closing {
  private timer: NodeJS.Timeout | undefined;
  private patientUntil = 0;
  private stopped = false;

  constructor(
    private readonly state: AuctionState,
    private readonly isConnected: (seatId: number) => boolean,
    private readonly startIfDue: () => Promise<void>,
  ) {}

  /** The positions of the seats that a start at this moment would pass over. */
  get absent(): number[] {
    const { seats, created } = this.state;
    const { closesAt, sealed } = created.settings;
    if (closesAt === undefined && !sealed) return [];
    return seats.flatMap(({ id, player }, position) =>
      player === "person" && (sealed || !this.isConnected(id)) ? [position] : [],
    );
  }

  get due(): boolean {
    const { closed, seats } = this.state;
    return closed && (performance.now() >= this.patientUntil || this.absent.every((at) => !seats[at].profile));
  }

  /** The server itself has cut every line, so a ready seat is not absent until it has had time to come back. */
  allowReconnecting(): void {
    this.patientUntil = performance.now() + 1000 * LIMITS.reconnectSeconds;
  }

  /** Call it whenever the time may have moved. */
  wind(leastMs = 0): void {
    clearTimeout(this.timer);
    const { phase, closed, created } = this.state;
    if (this.stopped || phase !== "lobby" || created.settings.closesAt === undefined) return;
    const untilClosed = Date.parse(created.settings.closesAt) - Date.now();
    const wait = closed && !this.due ? this.patientUntil - performance.now() : untilClosed;
    const ring = (): void =>
      void this.startIfDue().then(
        () => this.wind(),
        () => this.wind(RETRY_MS),
      );
    this.timer = setTimeout(ring, Math.min(Math.max(wait, leastMs), LONGEST_SLEEP_MS)).unref();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }
}
