import { type Command, Option } from "commander";
import { invalidInput } from "../shared/basics/errors.js";
import { LIMITS } from "../shared/basics/limits.js";
import { validate } from "../shared/basics/validation.js";
import { checkPaymentRule, ownersOf, rulesOf } from "../shared/mechanisms/registry.js";
import { paymentTermsOf } from "../shared/payments/registry.js";
import type { Market } from "../shared/protocol/market.js";
import {
  CHARGES,
  MECHANISMS,
  PAYMENTS,
  ROUNDINGS,
  type Settings,
  type SettingsInput,
  SOLVERS,
  settingsSchema,
} from "../shared/protocol/settings.js";
import { sideOf } from "../shared/sides/registry.js";
import { fraction, seconds, wholeNumber } from "./flag-values.js";
import type { ReadFlags } from "./read-options.js";
import { withReadOptions } from "./read-options.js";
import { note, wrap } from "./terminal.js";

export function withListenOptions(command: Command, port: number): Command {
  return command
    .option("--port <port>", "the port to listen on; 0 takes any free one", wholeNumber(0, 65_535), port)
    .option("--host <address>", "the address to listen on; 0.0.0.0 lets other devices in", "127.0.0.1");
}

export interface AuctionOptions
  extends ReadFlags,
    Pick<
      SettingsInput,
      "mechanism" | "rounding" | "solver" | "k" | "charge" | "draws" | "leftovers" | "payment" | "gap" | "acceptBest"
    > {
  private?: boolean;
  timeLimit?: number;
  maxBid?: number;
  seed?: string;
  json?: boolean;
}

const MECHANISM_HELP = `
Mechanisms:
${MECHANISMS.map((mechanism) => `  ${mechanism.padEnd(10)}${rulesOf({ mechanism }).words.summary}`).join("\n")}

Payment rules of exact. Honest answers are a bidder's best play only under vcg:
${PAYMENTS.flatMap((payment) => wrap(paymentTermsOf({ payment }).does, " ".repeat(12)).map((line, at) => (at > 0 ? line : `  ${payment.padEnd(10)}${line.trim()}`))).join("\n")}`;

export function withAuctionOptions(command: Command): Command {
  command
    .argument("<file>", "an auction: JSON, CATS, SATS, or a table as CSV or .xlsx")
    .addOption(
      new Option("--mechanism <name>", "see below (default: lottery; exact for a tender or with rules)").choices(
        MECHANISMS,
      ),
    )
    .option("--k <slots>", "lottery: slots per lot; fewer sell more, and risk an abort", wholeNumber(1, LIMITS.bidders))
    .addOption(
      new Option("--charge <rule>", "lottery: pay for what was won (settled, the default) or a flat charge").choices(
        CHARGES,
      ),
    )
    .addOption(new Option("--payment <rule>", "exact: see below (default: vcg; bid for a tender)").choices(PAYMENTS))
    .option("--gap <fraction>", "exact: stop a search this near its bound, as in 0.01 or 1%", fraction(0.5))
    .option("--accept-best", "exact: at the time limit, take the best found")
    .option("--time-limit <seconds>", "exact: the time allowed for the integer search (default: 600)", seconds)
    .addOption(
      new Option("--rounding <name>", "allocate: how to round the LP (default: guiding-graph)").choices(ROUNDINGS),
    )
    .option("--draws <count>", "allocate: keep the best of this many draws", wholeNumber(1, 100))
    .option("--no-leftovers", "allocate: leave unsold what the rounding gave to nobody")
    .addOption(
      new Option("--solver <name>", "glpk is slower, and licensed under GPL-3.0").choices(SOLVERS).default("highs"),
    )
    .option("--max-bid <amount>", "the most that a bundle may be worth; set it if outsiders bid", Number)
    .option("--seed <seed>", "makes the result repeatable")
    .option("--json", "write one JSON document to standard output")
    .addHelpText("after", MECHANISM_HELP);
  return withReadOptions(command);
}

/** With `anyMechanism`, options of the other mechanisms are in use too. The `market` may call for defaults of its own. */
export function settingsFrom(options: AuctionOptions, anyMechanism = false, market?: Market): Settings {
  const defaults = market ? sideOf(market).defaults(market) : {};
  const {
    mechanism = defaults.mechanism ?? "lottery",
    rounding,
    solver,
    k,
    charge,
    draws,
    leftovers,
    timeLimit,
    payment,
    gap,
    acceptBest,
  } = options;
  const flags: [flag: string, setting: keyof Settings, given: unknown][] = [
    ["--k", "k", k],
    ["--charge", "charge", charge],
    ["--time-limit", "searchSeconds", timeLimit],
    ["--gap", "gap", gap],
    ["--accept-best", "acceptBest", acceptBest],
    ["--rounding", "rounding", rounding],
    ["--draws", "draws", draws],
    ["--no-leftovers", "leftovers", leftovers ? undefined : true],
  ];
  for (const [flag, setting, given] of flags) {
    const owners = ownersOf(setting);
    if (given !== undefined && !owners.includes(mechanism) && !anyMechanism)
      note(`warning: ${flag} has no effect without --mechanism ${owners.join(" or ")}`);
  }
  if (!anyMechanism || options.mechanism) checkPaymentRule({ mechanism, payment });
  if (options.seed === "") throw invalidInput("--seed cannot be empty");
  if (solver === "glpk") note("note: using glpk.js, which is licensed under GPL-3.0");
  return validate(settingsSchema, {
    ...defaults,
    mechanism,
    rounding,
    solver,
    k,
    charge,
    draws,
    leftovers,
    searchSeconds: timeLimit,
    ...(payment && { payment }),
    ...(gap && { gap }),
    ...(acceptBest && { acceptBest }),
    maxBid: options.maxBid ?? LIMITS.bundleValue,
  });
}
