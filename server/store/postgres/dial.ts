import pg from "pg";
import { messageOf } from "../../../shared/basics/errors.js";
import type { Address, Host } from "./address.js";
import { type Encryption, encryptionOf } from "./tls.js";

const NO_TLS = /does not support SSL/;

/** The host itself is of no use, with or without TLS. */
class HostFailure extends Error {}

function causeOf(error: unknown): string {
  // A host with several addresses fails with one error for each, and no message of its own.
  return messageOf(error instanceof AggregateError ? error.errors[0] : error);
}

/** PostgreSQL's class 28 is a refused login, which pg_hba.conf may make depend on TLS. PgBouncer sends 08P01. */
function mayDependOnTls(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return /^(28|08P01)/.test(error.code ?? "");
  return !(error instanceof HostFailure || error instanceof AggregateError || "syscall" in Object(error));
}

/** Opens connections to whichever of an address's hosts takes writes. */
export class Dialler {
  /** The host that last did is tried first, so that a dead one costs its time only once. */
  private hosts: Host[];

  constructor(readonly address: Address) {
    this.hosts = address.hosts;
  }

  async dial(): Promise<pg.Client> {
    const { hosts } = this;
    const causes: string[] = [];
    let last: unknown;
    for (const host of hosts) {
      try {
        const client = await this.dialHost(host);
        this.hosts = [host, ...hosts.filter((other) => other !== host)];
        return client;
      } catch (error) {
        last = (error as Error).cause;
        causes.push(`${hosts.length > 1 ? `${host.name}:${host.port}: ` : ""}${messageOf(error)}`);
      }
    }
    const { ignored } = this.address;
    const hint = ignored.length > 0 ? `. Unlike psql, Lotwise ignores ${ignored.join(", ")}` : "";
    throw new Error(causes.join("; ") + hint, { cause: last });
  }

  private async dialHost(host: Host): Promise<pg.Client> {
    const { ways, difference } = encryptionOf(this.address, host);
    const causes = new Set<string>();
    let last: unknown;
    for (const ssl of ways) {
      try {
        return await this.open(host, ssl);
      } catch (error) {
        if (!(ways.includes(false) && NO_TLS.test(causeOf(error)))) causes.add(causeOf(error));
        last = error;
        if (!mayDependOnTls(error)) break;
      }
    }
    const failedAtTls = mayDependOnTls(last) && !(last instanceof pg.DatabaseError);
    throw new Error([...causes].join("; ") + (failedAtTls && difference ? `. ${difference}` : ""), { cause: last });
  }

  private async open({ url }: Host, ssl: Encryption["ways"][number]): Promise<pg.Client> {
    const { connectMs, parameters } = this.address;
    const direct = ssl && parameters.get("sslnegotiation") === "direct";
    const client = new pg.Client({
      connectionString: direct ? `${url}&sslnegotiation=direct` : url,
      ssl,
      pipeline: true,
      keepAlive: true,
      fallback_application_name: "lotwise",
    });
    // The statement that is using a broken connection reports the cause.
    client.on("error", () => undefined);
    const late = new HostFailure(`it did not answer within ${connectMs / 1000} seconds`);
    const timer = setTimeout(() => client.connection.stream.destroy(late), connectMs);
    try {
      await client.connect();
      const { rows } = await client.query("SHOW transaction_read_only");
      if (rows[0].transaction_read_only === "on") throw new HostFailure("it is read-only, as a standby is");
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}
