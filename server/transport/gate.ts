import type { IncomingMessage } from "node:http";
import { LotwiseError } from "../../shared/errors.js";
import { LIMITS } from "../../shared/limits.js";
import { RateLimit } from "../auction/rate-limit.js";

const MOST_ADDRESSES = 10_000;

/** What every request and every new socket must pass, before its token is looked at. */
export class Gate {
  private readonly rates = new Map<string, RateLimit>();

  /** `publicOrigin` is where a proxy in front makes the server appear. */
  constructor(private readonly publicOrigin?: string) {}

  refusal({ headers, socket }: IncomingMessage): LotwiseError | undefined {
    if (!this.rateOf(socket.remoteAddress ?? "").take())
      return new LotwiseError("too-fast", "too many requests from this address");
    const { origin, host } = headers;
    // Programs send no Origin. A browser does, and must be on one of this server's own pages.
    const own = [undefined, this.publicOrigin, `http://${host}`, `https://${host}`].includes(origin);
    return own ? undefined : new LotwiseError("forbidden", "pages of other sites may not use this server");
  }

  private rateOf(address: string): RateLimit {
    if (this.rates.size > MOST_ADDRESSES) this.rates.clear();
    const rate = this.rates.get(address) ?? new RateLimit(LIMITS.requestsPerSecond, LIMITS.requestBurst);
    this.rates.set(address, rate);
    return rate;
  }
}
