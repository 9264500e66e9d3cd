import type { IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";
import { invalidInput } from "../../shared/basics/errors.js";
import { quote } from "../../shared/basics/text.js";

export const LOOPBACK = ["127.0.0.0/8", "::1"];

const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

/** Some balancers add the client's port, which would give each of her connections an allowance of its own. */
function withoutPort(hop: string): string {
  return /^\[(.+)\](?::\d+)?$/.exec(hop)?.[1] ?? /^([\d.]+):\d+$/.exec(hop)?.[1] ?? hop;
}

/** The proxies whose word is taken for where a request came from. */
export class Proxies {
  private readonly trusted = new BlockList();

  /** Each is an address, or a range such as 10.0.0.0/8. */
  constructor(private readonly ranges: readonly string[] = []) {
    for (const range of ranges) {
      const [, address = "", bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(range) ?? [];
      const most = isIP(address) === 6 ? 128 : 32;
      if (!isIP(address) || Number(bits) > most)
        throw invalidInput(`the proxy ${quote(range)} must be an IP address, or a range such as 10.0.0.0/8`);
      this.trusted.addSubnet(address, Number(bits ?? most), familyOf(address));
    }
  }

  /** Each proxy appends whom it heard from. What stands before the last untrusted address, a client may have made up. */
  clientOf({ headers, socket }: IncomingMessage): string {
    let client = socket.remoteAddress ?? "";
    if (this.ranges.length === 0) return client;
    for (const hop of String(headers["x-forwarded-for"] ?? "")
      .split(",")
      .reverse()) {
      const address = withoutPort(hop.trim());
      if (!isIP(address) || !this.trusted.check(client, familyOf(client))) break;
      client = address;
    }
    return client;
  }
}
