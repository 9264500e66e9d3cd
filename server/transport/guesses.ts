import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { RateLimit } from "../auction/rate-limit.js";

const MOST_ADDRESSES = 10_000;
const EVERYONE = "all";

/** Token buckets by name, each of which holds one minute's allowance. */
export interface Allowances {
  /** False, and takes nothing, if the bucket is empty. */
  take(key: string, perMinute: number, cost: number): Promise<boolean>;
}

class OwnAllowances implements Allowances {
  private readonly buckets = new Map<string, RateLimit>();

  async take(key: string, perMinute: number, cost: number): Promise<boolean> {
    if (this.buckets.size > MOST_ADDRESSES)
      for (const old of this.buckets.keys()) if (old !== EVERYONE) this.buckets.delete(old);
    const bucket = this.buckets.get(key) ?? new RateLimit(perMinute / 60, perMinute);
    this.buckets.set(key, bucket);
    return bucket.take(cost);
  }
}

/** Rations wrong join codes. Right ones cost nothing, so a whole class can join from one address. */
export class Guesses {
  constructor(private readonly allowances: Allowances = new OwnAllowances()) {}

  async attempt<T>(address: string, look: () => Promise<T | undefined>): Promise<T> {
    const found = await look();
    const cost = found === undefined ? 1 : 0;
    const allowed =
      (await this.allowances.take(address, LIMITS.wrongCodesPerMinute, cost)) &&
      (await this.allowances.take(EVERYONE, LIMITS.allWrongCodesPerMinute, cost));
    if (!allowed)
      throw new LotwiseError("too-fast", "too many wrong codes were tried. Wait a minute, or use the join link");
    if (found === undefined)
      throw new LotwiseError("not-found", "no auction is open under this code. Check it with the host");
    return found;
  }
}
