import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { copyFolder } from "../server/cluster/copy.js";
import { connect, databaseFile } from "../server/store/connection.js";
import { range } from "../shared/bundles/bundles.js";
import { generateMarket } from "../shared/markets/generate.js";
import { createdSchema } from "../shared/protocol/http.js";
import { sql, withLocalPostgres } from "./local-postgres.js";
import { median, printTable, scratch, type Timed, timed } from "./measure.js";
import { ask, type Served, serve, sizeIn, withinMinutes } from "./served.js";

const AUCTIONS = 100_000;
const PROBE_MS = 5;

const idOf = (number: number): string => number.toString(16).padStart(12, "0");
const ms = ({ seconds }: { seconds: number }): number => Math.round(1000 * seconds);

/** Holds one small auction, and stores its journal `count` times in all, under other ids. */
async function fill(folder: string, count: number): Promise<void> {
  const server = await serve(["--data", folder]);
  const { items, bidders } = generateMarket({ type: "additive", bidders: 2, items: 2, seed: 1 });
  const request = { auction: { items, bidders }, settings: { mechanism: "exact", autoStart: true } };
  const { id } = createdSchema.parse(JSON.parse(await ask(server, "POST", "auctions", request)));
  while (JSON.parse(await ask(server, "GET", `auctions/${id}`)).state.phase !== "finished") await sleep(50);
  await server.stop();
  const database = connect(databaseFile(folder));
  database.exec(`
    PRAGMA synchronous = OFF;
    CREATE TEMP TABLE model AS SELECT position, type, entry FROM journal ORDER BY position;
    WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count - 1})
    INSERT INTO auctions (id, summary)
      SELECT printf('%012x', n), replace((SELECT summary FROM auctions WHERE id = '${id}'), '${id}', printf('%012x', n)) FROM numbers;
    INSERT INTO journal (auction, type, entry)
      SELECT id, type, replace(entry, '${id}', id) FROM auctions CROSS JOIN model WHERE id <> '${id}';
    PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();
}

async function medianOf<T>(runs: number, work: () => Promise<T>): Promise<Timed<T>> {
  const all: Timed<T>[] = [];
  for (const _ of range(runs)) all.push(await timed(work));
  return median(all);
}

/** The time that `work` takes, and the longest that the `other` request waits meanwhile. */
async function withProbe<T>(
  other: () => Promise<unknown>,
  work: () => Promise<T>,
): Promise<Timed<T> & { stallMs: number }> {
  let running = true;
  let stallMs = 0;
  const probe = async (): Promise<void> => {
    for (; running; await sleep(PROBE_MS)) stallMs = Math.max(stallMs, ms(await timed(other)));
  };
  const done = (): void => {
    running = false;
  };
  const [result] = await Promise.all([timed(work).finally(done), probe()]);
  return { ...result, stallMs };
}

async function startUpMs(flags: string[]): Promise<number> {
  const starts: Timed<Served>[] = [];
  for (const _ of range(3)) {
    starts.push(await timed(() => serve(flags)));
    await starts.at(-1)?.value.stop();
  }
  return ms(median(starts));
}

async function measure(flags: string[], emptyFlags: string[], count: number): Promise<number[]> {
  const starts = [await startUpMs(emptyFlags), await startUpMs(flags)];
  const server = await serve(flags);
  const list = (query: string): Promise<string> => ask(server, "GET", `auctions${query}`);
  const pages = [await medianOf(9, () => list("?limit=100")), await medianOf(9, () => list("?limit=100&cursor=101"))];
  const whole = await withProbe(
    () => ask(server, "GET", "/livez"),
    () => list(""),
  );
  const sizes = [...pages, whole].map(({ value }) => JSON.parse(value).auctions.length);
  if (String(sizes) !== String([100, 100, count])) throw new Error(`the lists have ${sizes} auctions`);
  let next = 1;
  const open = await medianOf(9, () => ask(server, "GET", `auctions/${idOf(next++)}/result.csv`));
  const save = (): Promise<string> => ask(server, "POST", `auctions/${idOf(2)}/tokens/screen`, {});
  await save();
  const deletion = await withProbe(save, () => ask(server, "DELETE", `auctions/${idOf(1)}`));
  await server.stop();
  return [...starts, ...pages.map(ms), ms(open), ms(whole), whole.stallMs, ms(deletion), deletion.stallMs];
}

export async function benchArchive(args: string[]): Promise<void> {
  const count = Math.max(100, sizeIn(args, AUCTIONS));
  const folder = join(scratch, "archive");
  await withinMinutes(15, () =>
    withLocalPostgres(async (postgres) => {
      await fill(folder, count);
      const [url, emptyUrl] = [await postgres.newDatabase(), await postgres.newDatabase()];
      const copy = await timed(() => copyFolder(folder, url));
      const [{ bytes }] = await sql<{ bytes: string }>(url, "SELECT pg_database_size(current_database()) AS bytes");
      const megabytes = [statSync(databaseFile(folder)).size, Number(bytes)].map((size) => Math.round(size / 1e6));
      const onSqlite = await measure(["--data", folder], ["--data", join(scratch, "empty")], count);
      const onPostgres = await measure(["--database", url], ["--database", emptyUrl], count);
      const labels = [
        "Start-up with none stored",
        "Start-up",
        "The newest page of 100",
        "The oldest page",
        "An old auction's result",
        "The whole list",
        "Longest wait of another request meanwhile",
        "Deleting one auction",
        "Longest wait of another auction's write meanwhile",
      ];
      printTable(
        `${count.toLocaleString("en")} finished auctions of 2 × 2, with ${copy.value.entries.toLocaleString("en")} entries, copied into PostgreSQL in ${copy.seconds.toFixed(0)} s`,
        ["Milliseconds", `SQLite, ${megabytes[0]} MB`, `PostgreSQL, ${megabytes[1]} MB`],
        labels.map((label, at) => [label, onSqlite[at], onPostgres[at]]),
      );
    }),
  );
}
