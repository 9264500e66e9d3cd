import { invalidInput } from "../shared/basics/errors.js";

/** Keeps the password off the command line, which every user of the machine can read. */
export const DATABASE_VARIABLE = "LOTWISE_DATABASE_URL";

/** An address given by mistake would be printed, password and all, or made into a folder. */
export function checkFolder(folder: string): string {
  if (/^postgres(ql)?:/.test(folder))
    throw invalidInput("--data takes a SQLite folder. PostgreSQL is named with --database, and backed up with pg_dump");
  return folder;
}
