const MULTIPLIER = 0x5deece66dn;

/** The generator that `java.util.Random` specifies, which gives the same numbers from the same seed. */
export class JavaRandom {
  private state: bigint;

  constructor(seed: bigint) {
    this.state = BigInt.asUintN(48, seed ^ MULTIPLIER);
  }

  nextLong(): bigint {
    const half = (): bigint => BigInt(this.next(32) | 0);
    return BigInt.asIntN(64, (half() << 32n) + half());
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }

  nextInt(bound: number): number {
    if ((bound & (bound - 1)) === 0) return Math.floor((this.next(31) * bound) / 2 ** 31);
    for (;;) {
      const bits = this.next(31);
      // The last, incomplete run of `bound` numbers would favour the low ones.
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  private next(bits: number): number {
    this.state = BigInt.asUintN(48, this.state * MULTIPLIER + 11n);
    return Number(this.state >> BigInt(48 - bits));
  }
}
