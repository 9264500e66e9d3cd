import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { findProgram, freePort, INITDB, LocalPostgres } from "../../../../bench/local-postgres.js";
import { Postgres } from "../../../../server/store/postgres/database.js";
import { execute, scratchFolder } from "../../../support/commands.js";
import { lineTo } from "../../../support/database-line.js";
import { openSale } from "../../../support/live.js";
import { eventually, needing, newDatabase, postgres, serversOn, withPostgres } from "../../../support/postgres.js";

const PSQL = findProgram("psql", INITDB ? [dirname(INITDB)] : []);
const OPENSSL = findProgram("openssl", []);
const withPsql = needing({ PostgreSQL: INITDB, psql: PSQL, openssl: OPENSSL });

const HOW = "SELECT CASE WHEN ssl THEN 'TLS' ELSE 'plain' END AS how FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

/** How the connection is made, or why it is not. */
async function ours(url) {
  const database = new Postgres(url);
  try {
    return (await database.pool(1).query(HOW))[0].how;
  } catch (error) {
    return `refused: ${error.message}`;
  } finally {
    await database.close();
  }
}

const psqls = async (url) => (await execute(PSQL, ["-XwAtc", HOW, url])).stdout.trim() || "refused";

async function expectAsPsql(cases) {
  for (const [url, how] of cases)
    expect([url, await psqls(url), (await ours(url)).split(":")[0]]).toEqual([url, how, how]);
}

async function anotherPostgres() {
  const instance = await LocalPostgres.create(["fsync=off"]);
  onTestFinished(() => instance.remove());
  return [instance, await instance.newDatabase()];
}

function emptyHome() {
  vi.stubEnv("HOME", scratchFolder());
  onTestFinished(() => vi.unstubAllEnvs());
}

withPsql("TLS is used as psql uses it, and where the checks are stricter the refusal says so", async () => {
  emptyHome();
  const [folder, [instance, url], plain] = [scratchFolder(), await anotherPostgres(), await newDatabase()];
  for (const name of ["server", "other"]) {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -out ${name}.crt`;
    await execute(OPENSSL, `${request} -subj /CN=localhost -addext subjectAltName=DNS:localhost`.split(" "), {
      cwd: folder,
    });
  }
  for (const file of ["server.crt", "server.key"]) instance.put(file, readFileSync(join(folder, file), "utf8"));
  instance.put("postgresql.auto.conf", "ssl = on");
  instance.put("pg_hba.conf", "hostssl postgres all all reject\nhost all all all scram-sha-256\nlocal all all trust\n");
  await instance.stop();
  await instance.start();
  const [named, root] = [url.replace("127.0.0.1", "localhost"), `sslrootcert=${folder}/server.crt`];

  await expectAsPsql([
    [url, "TLS"],
    [plain, "plain"],
    [url.replace(/\w+$/, "postgres"), "plain"],
    [`${url}?host=${instance.folder}`, "plain"],
    [`${url}?sslmode=disable`, "plain"],
    [`${plain}?sslmode=require`, "refused"],
    [`${named}?sslmode=verify-full&${root}`, "TLS"],
    [`${named}?sslmode=require&${root}`, "TLS"],
    [`${named}?sslmode=verify-full`, "refused"],
    [`${named}?sslmode=verify-full&sslrootcert=${folder}/other.crt`, "refused"],
    [`${url}?sslmode=verify-full&${root}`, "refused"],
  ]);
  for (const stricter of [`${url}?sslmode=require`, `${url}?sslmode=verify-ca&${root}`, `${url}?sslmode=prefer`]) {
    expect([await psqls(stricter), await ours(`${stricter}&uselibpqcompat=true`)]).toEqual(["TLS", "TLS"]);
    expect(await ours(stricter)).toMatch(/^refused: .*certificate.*Unlike psql, .* verify-full/s);
  }
  expect(await ours(`${plain}?sslmode=prefer`)).toMatch(/does not support SSL.*Unlike psql/);
  expect(await ours(`${url}?sslrootcert=${folder}/none`)).toMatch(/cannot read its sslrootcert: ENOENT/);
  vi.stubEnv("PGSSLROOTCERT", `${folder}/server.crt`);
  await expectAsPsql([
    [`${named}?sslmode=verify-full`, "TLS"],
    [`${named}?sslmode=verify-full&sslrootcert=${folder}/other.crt`, "refused"],
  ]);
});

withPsql("of several hosts the one that takes writes is found, past a dead, a silent and a standby one", async () => {
  emptyHome();
  const [url, [standby], dead] = [await newDatabase(), await anotherPostgres(), await freePort()];
  standby.put("standby.signal", "");
  await standby.stop();
  await standby.start();
  const silent = Object.assign(await lineTo(url), { silent: true });
  const on = (...ports) =>
    `${url.replace(/@.*/, "@")}${ports.map((port) => `127.0.0.1:${port}`)}/postgres?target_session_attrs=read-write&connect_timeout=2`;
  await expectAsPsql([[on(dead, new URL(silent.url).port, standby.port, (await postgres()).port), "plain"]]);
  expect(await ours(`${on(dead, standby.port)}&hostaddr=127.0.0.1`)).toMatch(
    new RegExp(`${dead}: connect ECONNREFUSED.*; 127.0.0.1:${standby.port}: it is read-only.*ignores hostaddr$`),
  );
});

withPostgres("a server goes on at the second host when the first is gone", async () => {
  const url = await newDatabase();
  const line = await lineTo(url);
  const [server] = await serversOn(`${url.replace("@", `@${new URL(line.url).host},`)}?connect_timeout=2`, 1, {
    leaseSeconds: 4,
  });
  const sale = await openSale(server);
  line.silent = true;
  await eventually(async () => expect((await sale.host("POST", "/tokens/screen")).status).toBe(200));
  expect((await sale.until()).phase).toBe("lobby");
});
