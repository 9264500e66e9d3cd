import type { Command } from "commander";
import { backUp } from "../../server/store/backup.js";
import { DEFAULT_FOLDER } from "../../server/store/connection.js";
import { invalidInput } from "../../shared/basics/errors.js";
import { count } from "../../shared/basics/text.js";
import { checkFolder, DATABASE_VARIABLE } from "../database.js";
import { checkOutputs } from "../files.js";
import { print, printJson } from "../terminal.js";

function backup(file: string, { data, json }: { data: string; json?: boolean }, command: Command): void {
  // A folder left from before the move to PostgreSQL would pass for the server's data.
  if (process.env[DATABASE_VARIABLE] && command.getOptionValueSource("data") !== "cli")
    throw invalidInput(`${DATABASE_VARIABLE} names PostgreSQL, which pg_dump backs up. For a folder, give --data`);
  checkOutputs([file]);
  const { auctions, bytes } = backUp(checkFolder(data), file);
  if (json) printJson({ file, auctions, bytes });
  else print(`Saved ${count(auctions, "auction")} to ${file}. It holds bids and secrets, so keep it private.`);
}

export function define(command: Command): void {
  command
    .summary("copy a server's database, even while it runs")
    .description("Copies the database into one new file, and checks the copy. The server may go on running.")
    .argument("<file>", "the copy to make; it must not exist yet")
    .option("--data <dir>", "the server's folder for the database", DEFAULT_FOLDER)
    .option("--json", "write one JSON document to standard output")
    .addHelpText("after", "\nTo restore, put the copy in an empty folder as lotwise.db, and serve with --data there.")
    .action(backup);
}
