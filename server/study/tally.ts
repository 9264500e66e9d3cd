/** A mean, and the half-width of its 95% confidence interval. */
export interface Estimate {
  mean: number;
  margin: number;
}

/** A running mean and variance, by Welford's method. */
export class Tally {
  private count = 0;
  private mean = 0;
  private squares = 0;

  add(value: number): void {
    const change = value - this.mean;
    this.mean += change / ++this.count;
    this.squares += change * (value - this.mean);
  }

  /** By the normal approximation, so it is rough below some dozens of trials. */
  get estimate(): Estimate {
    return {
      mean: this.mean,
      margin: this.count > 1 ? 1.96 * Math.sqrt(this.squares / (this.count - 1) / this.count) : 0,
    };
  }
}
