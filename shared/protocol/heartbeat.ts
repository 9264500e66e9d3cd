import { PING_SECONDS } from "./messages.js";

/**
 * In a socket's address, this says that the client reconnects by itself, so the server may drop it soon after it falls
 * silent. Any other client may be deep in a query, and is given long.
 */
export const QUICK_HEARTBEAT = { heartbeat: "quick" } as const;

/** How many beats in a row a line may be silent: for 12 to 16 seconds, or for 80 to 84. */
export const SILENT_BEATS = { quick: 4, patient: 21 } as const;

export interface HeartbeatOptions {
  /** One of `SILENT_BEATS`. */
  allowed: number;
  /** Called every `PING_SECONDS` while the line lives, with the number of beats since it was heard. */
  beat?(silent: number): void;
  /** False if the silence since the last beat proves nothing. */
  counts?(): boolean;
  dead(): void;
}

/**
 * Tells when a line has fallen silent. It counts beats and not time, so a stretch in which this side's own thread was
 * blocked, and could hear nothing, is one beat however long it was.
 */
export class Heartbeat {
  allowed: number;
  private silent = 0;
  private readonly timer: ReturnType<typeof setInterval>;

  constructor({ allowed, beat, counts, dead }: HeartbeatOptions) {
    this.allowed = allowed;
    this.timer = setInterval(() => {
      if (counts?.() ?? true) this.silent++;
      if (this.silent < this.allowed) return beat?.(this.silent);
      this.stop();
      dead();
    }, 1000 * PING_SECONDS);
  }

  heard(): void {
    this.silent = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}

export function asksForQuickHeartbeat(url = ""): boolean {
  return new URLSearchParams(url.split("?")[1]).get("heartbeat") === QUICK_HEARTBEAT.heartbeat;
}
