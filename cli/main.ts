#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packageFile } from "../server/package-root.js";
import { LotwiseError, messageOf } from "../shared/basics/errors.js";
import { printable } from "../shared/basics/text.js";

const COMMANDS = {
  serve: () => import("./commands/serve.js"),
  backup: () => import("./commands/backup.js"),
  copy: () => import("./commands/copy.js"),
  run: () => import("./commands/run.js"),
  bot: () => import("./commands/bot.js"),
  verify: () => import("./commands/verify.js"),
  simulate: () => import("./commands/simulate.js"),
  generate: () => import("./commands/generate.js"),
  check: () => import("./commands/check.js"),
};

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

const program = new Command("lotwise")
  .description("Combinatorial auctions in which bidders' valuations stay on their own machines.")
  .version(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version)
  .showHelpAfterError("Add --help to see what it takes.");

try {
  // Only the command in use is loaded, which keeps its start short.
  const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
  for (const [name, load] of named.length > 0 ? named : Object.entries(COMMANDS))
    (await load()).define(program.command(name));
  await program.parseAsync();
} catch (error) {
  const unforeseen = error instanceof LotwiseError ? "" : "an unforeseen error (set LOTWISE_DEBUG=1 for details): ";
  process.stderr.write(`lotwise: ${unforeseen}${printable(messageOf(error))}\n`);
  if (process.env.LOTWISE_DEBUG) console.error(error);
  process.exitCode ||= 1;
}
