import type { AddressInfo } from "node:net";
import { networkInterfaces } from "node:os";

export interface Origins {
  /** Reaches the server from this machine. */
  origin: string;
  /** Reach it from other devices; none if it listens on loopback only. */
  origins: string[];
}

export function originsOf({ address, port }: AddressInfo, publicOrigin?: string): Origins {
  const at = (host: string): string => `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
  const everywhere = address === "0.0.0.0" || address === "::";
  const network = Object.values(networkInterfaces())
    .flatMap((entries) => entries ?? [])
    .filter((entry) => !entry.internal);
  const reachable = network.filter((entry) => (everywhere ? entry.family === "IPv4" : entry.address === address));
  return {
    origin: at(everywhere ? "127.0.0.1" : address),
    origins: publicOrigin ? [publicOrigin] : reachable.map((entry) => at(entry.address)),
  };
}

/** The best guess at where other servers reach this one. */
export function peerOriginOf(address: AddressInfo): string {
  const { origin, origins } = originsOf(address);
  return origins[0] ?? origin;
}
