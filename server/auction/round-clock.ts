import { ownTurn } from "./pacing.js";

/** Times one round. It stands still while the auction is paused, and the host can set it back. */
export class RoundClock {
  private bankedMs = 0;
  private runningSince: number | undefined;
  private timer: NodeJS.Timeout | undefined;

  get elapsedMs(): number {
    return this.bankedMs + (this.runningSince === undefined ? 0 : performance.now() - this.runningSince);
  }

  get running(): boolean {
    return this.runningSince !== undefined;
  }

  run(): void {
    this.runningSince ??= performance.now();
  }

  stop(): void {
    this.bankedMs = this.elapsedMs;
    this.runningSince = undefined;
    clearTimeout(this.timer);
  }

  setBack(ms: number): void {
    this.bankedMs -= ms;
  }

  /** Replaces any earlier alarm. */
  alarmAt(elapsedMs: number, ring: () => void): void {
    clearTimeout(this.timer);
    if (!this.running || elapsedMs === Infinity) return;
    // After a busy spell, answers that came in time are read before the alarm rings.
    this.timer = setTimeout(
      () => setImmediate(() => ownTurn().then(ring)),
      Math.min(Math.ceil(elapsedMs - this.elapsedMs), 2 ** 31 - 1),
    );
  }
}
