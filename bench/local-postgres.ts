import { type ChildProcess, execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";

const DEBIAN_VERSIONS = "/usr/lib/postgresql";
export const PASSWORD = "password-of-the-local-database";

export function findProgram(name: string, moreFolders: readonly string[]): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...moreFolders];
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
}

export const INITDB = findProgram(
  "initdb",
  existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS).map((each) => join(DEBIAN_VERSIONS, each, "bin")) : [],
);

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export async function sql<Row>(url: string, text: string, values?: unknown[]): Promise<Row[]> {
  const client = new pg.Client(url);
  client.on("error", () => undefined);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** PostgreSQL refuses to run as root. */
function account(): { uid: number; gid: number } | undefined {
  const idOf = (flag: string): number => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
}

/** A PostgreSQL of its own for the benches and the tests, in a temporary folder and on a free loopback port. */
export class LocalPostgres {
  readonly folder = mkdtempSync(join(tmpdir(), "lotwise-postgres-"));
  private readonly user = { ...account(), cwd: this.folder };
  private child: ChildProcess | undefined;
  private databases = 0;
  private readonly atExit = (): void => void this.child?.kill("SIGQUIT");

  private constructor(
    private readonly initdb: string,
    readonly port: number,
    private readonly settings: readonly string[],
  ) {
    process.on("exit", this.atExit);
  }

  static async create(settings: readonly string[] = []): Promise<LocalPostgres> {
    if (!INITDB) throw new Error("this needs PostgreSQL's initdb, on the PATH or where Debian puts it");
    const instance = new LocalPostgres(INITDB, await freePort(), settings);
    const { folder, user } = instance;
    if (user.uid !== undefined && user.gid !== undefined) chownSync(folder, user.uid, user.gid);
    writeFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
    const flags = "-D data -U lotwise --pwfile password -A scram-sha-256 -E UTF8 --locale C --no-sync";
    await promisify(execFile)(INITDB, flags.split(" "), user);
    await instance.start();
    return instance;
  }

  /** Resolves with the address of a new, empty database. */
  async newDatabase(options = ""): Promise<string> {
    const name = `lotwise_${++this.databases}`;
    await sql(this.urlOf("postgres"), `CREATE DATABASE ${name} ${options}`);
    return this.urlOf(name);
  }

  /** Gives it a file, named from its data folder, that only it may read. */
  put(name: string, content: string): void {
    const file = join(this.folder, "data", name);
    writeFileSync(file, content, { mode: 0o600 });
    chownSync(file, this.user.uid ?? -1, this.user.gid ?? -1);
  }

  async start(): Promise<void> {
    if (this.child) return;
    const settings = [
      `port=${this.port}`,
      "listen_addresses=127.0.0.1",
      `unix_socket_directories=${this.folder}`,
      ...this.settings,
    ];
    const flags = ["-D", "data", ...settings.flatMap((setting) => ["-c", setting])];
    const child = spawn(join(dirname(this.initdb), "postgres"), flags, { ...this.user, stdio: "pipe" });
    this.child = child;
    await new Promise<void>((resolve, reject) => {
      let log = "";
      child.stderr.on("data", (data) => {
        log = (log + data).slice(-2000);
        if (/ready to accept (read-only )?connections/.test(log)) resolve();
      });
      child.once("exit", () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
    });
  }

  /** A crash skips the checkpoint, so the next start must recover from the log. */
  async stop(how: "cleanly" | "crash" = "cleanly"): Promise<void> {
    const { child } = this;
    this.child = undefined;
    if (child?.kill(how === "crash" ? "SIGQUIT" : "SIGINT")) await once(child, "exit");
  }

  async remove(): Promise<void> {
    await this.stop("crash");
    process.off("exit", this.atExit);
    rmSync(this.folder, { recursive: true, force: true });
  }

  private urlOf(name: string): string {
    return `postgres://lotwise:${PASSWORD}@127.0.0.1:${this.port}/${name}`;
  }
}

/** With PostgreSQL's default settings, so every commit is synced. */
export async function withLocalPostgres(work: (postgres: LocalPostgres) => Promise<void>): Promise<void> {
  const postgres = await LocalPostgres.create();
  await work(postgres).finally(() => postgres.remove());
}
