import type { IncomingMessage } from "node:http";
import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { RateLimit } from "../auction/rate-limit.js";
import { Proxies } from "./proxies.js";

const MOST_ADDRESSES = 10_000;
/** Covers the two requests that each ping costs a client that polls. */
const LINE_REQUESTS = { perSecond: 1, burst: 10 };

/** What every request and every new socket must pass, before its token is looked at. */
export class Gate {
  private readonly rates = new Map<string, RateLimit>();
  private readonly lineRates = new WeakMap<object, RateLimit>();

  /** `publicOrigin` is where a proxy in front makes the server appear. */
  constructor(
    private readonly publicOrigin?: string,
    private readonly proxies = new Proxies(),
  ) {}

  /** An open `line` has a small allowance of its own, so that the pings of a crowd do not use up their one address's. */
  refusal(request: IncomingMessage, line?: object): LotwiseError | undefined {
    if (!(line && this.rateOfLine(line).take()) && !this.rateOf(this.proxies.clientOf(request)).take())
      return new LotwiseError("too-fast", "too many requests from this address");
    const { origin, host } = request.headers;
    // Programs send no Origin. A browser does, and must be on one of this server's own pages.
    const own = [undefined, this.publicOrigin, `http://${host}`, `https://${host}`].includes(origin);
    return own ? undefined : new LotwiseError("forbidden", "pages of other sites may not use this server");
  }

  private rateOfLine(line: object): RateLimit {
    const rate = this.lineRates.get(line) ?? new RateLimit(LINE_REQUESTS.perSecond, LINE_REQUESTS.burst);
    this.lineRates.set(line, rate);
    return rate;
  }

  private rateOf(address: string): RateLimit {
    if (this.rates.size > MOST_ADDRESSES) this.rates.clear();
    const rate = this.rates.get(address) ?? new RateLimit(LIMITS.requestsPerSecond, LIMITS.requestBurst);
    this.rates.set(address, rate);
    return rate;
  }
}
