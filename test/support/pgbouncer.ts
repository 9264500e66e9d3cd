import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, freePort, INITDB, PASSWORD } from "../../bench/local-postgres.js";
import { launch, scratchFolder } from "./commands.js";
import { needing } from "./postgres.js";

const PGBOUNCER = findProgram("pgbouncer", ["/usr/sbin"]);

export const withPgBouncer = needing({ PostgreSQL: INITDB, pgbouncer: PGBOUNCER });

/** The database's address through a PgBouncer in transaction mode, whose sessions keep no setting from one to the next. */
export async function throughPgBouncer(database) {
  const [url, folder, port] = [new URL(database), scratchFolder(), await freePort()];
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "users"), `"${url.username}" "${PASSWORD}"\n`);
  const settings = [
    ...["[databases]", `* = host=127.0.0.1 port=${url.port}`, "[pgbouncer]", "pool_mode = transaction"],
    ...["listen_addr = 127.0.0.1", `listen_port = ${port}`, "unix_socket_dir =", "server_reset_query_always = 1"],
    ...["auth_type = scram-sha-256", `auth_file = ${join(folder, "users")}`],
  ];
  writeFileSync(join(folder, "pgbouncer.ini"), `${settings.join("\n")}\n`);
  // It refuses to run as root.
  const user = process.getuid() === 0 ? ["-u", "nobody"] : [];
  await launch(PGBOUNCER, [...user, join(folder, "pgbouncer.ini")]).printed(/process up/);
  url.port = String(port);
  return url.href;
}
