import { LotwiseError } from "../../shared/errors.js";
import { LIMITS } from "../../shared/limits.js";
import { RateLimit } from "../auction/rate-limit.js";

const MOST_ADDRESSES = 10_000;

const perMinute = (count: number): RateLimit => new RateLimit(count / 60, count);

/** Rations wrong join codes. Right ones cost nothing, so a whole class can join from one address. */
export class Guesses {
  private readonly byAddress = new Map<string, RateLimit>();
  private readonly all = perMinute(LIMITS.allWrongCodesPerMinute);

  attempt<T>(address: string, look: () => T | undefined): T {
    if (this.byAddress.size > MOST_ADDRESSES) this.byAddress.clear();
    const own = this.byAddress.get(address) ?? perMinute(LIMITS.wrongCodesPerMinute);
    this.byAddress.set(address, own);
    if (!own.take() || !this.all.take())
      throw new LotwiseError("too-fast", "too many wrong codes were tried. Wait a minute, or use the join link");
    const found = look();
    if (found === undefined)
      throw new LotwiseError("not-found", "no auction is open under this code. Check it with the host");
    own.refund(1);
    this.all.refund(1);
    return found;
  }
}
