import type { Command } from "commander";
import { DEFAULT_FOLDER } from "../../server/store/connection.js";
import { invalidInput } from "../../shared/basics/errors.js";
import { count } from "../../shared/basics/text.js";
import { checkFolder, DATABASE_VARIABLE } from "../database.js";
import { print, printJson } from "../terminal.js";

async function copy(options: { data: string; database?: string; json?: boolean }): Promise<void> {
  const url = options.database ?? process.env[DATABASE_VARIABLE];
  if (!url) throw invalidInput(`name the database to copy into, with --database or ${DATABASE_VARIABLE}`);
  const { copyFolder } = await import("../../server/cluster/copy.js");
  const copied = await copyFolder(checkFolder(options.data), url);
  if (options.json) printJson(copied);
  else
    print(
      `Copied ${count(copied.auctions, "auction")} and ${count(copied.photos, "photo")} to ${copied.database}.`,
      `Serve with --database from now on. A server on ${options.data} would hold the unfinished auctions a second time.`,
    );
}

export function define(command: Command): void {
  command
    .summary("copy a server's data folder into PostgreSQL")
    .description("Copies all auctions of a stopped server into PostgreSQL, or none. Every link goes on working.")
    .option("--data <dir>", "the server's folder, which is left as it is", DEFAULT_FOLDER)
    .option("--database <url>", `postgres://USER:PASSWORD@HOST/NAME (default: ${DATABASE_VARIABLE})`)
    .option("--json", "write one JSON document to standard output")
    .action(copy);
}
