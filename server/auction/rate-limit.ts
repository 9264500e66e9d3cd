/** A token bucket that may go into debt, so that one large message passes and the next ones wait. */
export class RateLimit {
  private balance: number;
  private checkedAt = performance.now();

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
  ) {
    this.balance = burst;
  }

  take(cost = 1): boolean {
    const now = performance.now();
    this.refund(((now - this.checkedAt) / 1000) * this.perSecond);
    this.checkedAt = now;
    if (this.balance <= 0) return false;
    this.balance -= cost;
    return true;
  }

  refund(cost: number): void {
    this.balance = Math.min(this.burst, this.balance + cost);
  }
}
