import { type Command, InvalidArgumentError, Option } from "commander";
import { pino } from "pino";
import type { Post } from "../../server/auction/mail/courier.js";
import { DEFAULT_LEASE_SECONDS, type RunningServer, startServer } from "../../server/server.js";
import { DEFAULT_FOLDER } from "../../server/store/connection.js";
import { SqliteStore } from "../../server/store/sqlite.js";
import { DEFAULT_KEEP_ALIVE_SECONDS } from "../../server/transport/front-door.js";
import { LOOPBACK, Proxies } from "../../server/transport/proxies.js";
import { invalidInput } from "../../shared/basics/errors.js";
import { checkFolder, DATABASE_VARIABLE } from "../database.js";
import { withListenOptions } from "../options.js";
import { print } from "../terminal.js";

interface ServeOptions {
  port: number;
  host: string;
  data: string;
  database?: string;
  peerUrl?: string;
  leaseSeconds?: number;
  keepAliveSeconds?: number;
  trustProxy?: string[] | true;
  publicUrl?: string;
  smtp?: string;
  mailFrom?: string;
  logLevel?: string;
  demo?: boolean;
}

const DEFAULT_PORT = 4650;
const SHORTEST_TOKEN = 24;
const SMTP_VARIABLE = "LOTWISE_SMTP_URL";

function origin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.pathname === "/") return url.origin;
  throw new InvalidArgumentError("It must be an address with no path, such as https://auctions.example.org.");
}

function peerOrigin(text: string): string {
  if (text.startsWith("http://") && URL.canParse(text) && new URL(text).pathname === "/") return new URL(text).origin;
  throw new InvalidArgumentError("It must be an http address with no path, such as http://10.0.0.5:4650.");
}

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
  };
}

function proxies(text: string): string[] {
  const ranges = text.split(",").map((range) => range.trim());
  // Refuses a wrong one before any database is opened.
  new Proxies(ranges);
  return ranges;
}

/** A flag goes before the environment. */
function databaseOf({ database, peerUrl, leaseSeconds }: ServeOptions, command: Command): string | undefined {
  const hasFolder = command.getOptionValueSource("data") === "cli";
  if (hasFolder && database !== undefined) throw invalidInput("give either --data or --database, and not both");
  const url = hasFolder ? undefined : (database ?? (process.env[DATABASE_VARIABLE] || undefined));
  if (url === undefined && (peerUrl ?? leaseSeconds) !== undefined)
    throw invalidInput("--peer-url and --lease-seconds are for servers that share a --database");
  return url;
}

async function postOf({
  smtp = process.env[SMTP_VARIABLE] || undefined,
  mailFrom,
}: ServeOptions): Promise<Post | undefined> {
  if (smtp === undefined && mailFrom === undefined) return undefined;
  if (smtp === undefined) throw invalidInput(`--mail-from needs a mail server: give --smtp, or set ${SMTP_VARIABLE}`);
  if (mailFrom === undefined) throw invalidInput("a mail server needs --mail-from, the address that mail is sent from");
  return (await import("../../server/transport/smtp.js")).smtpPost(smtp, mailFrom);
}

function banner(server: RunningServer, { publicUrl, mailFrom }: ServeOptions, ownToken: boolean): string[] {
  return [
    `Lotwise is listening on ${server.origin}`,
    server.origins.length > 0
      ? `Other devices can reach it at ${server.origins.join(" or ")}`
      : "Only this machine can reach it. To let phones in, add --host 0.0.0.0",
    ...(mailFrom && !publicUrl
      ? [`Links in mail lead to ${server.origins[0] ?? server.origin}. For another address, give --public-url`]
      : []),
    "",
    "Create and host auctions here. Keep this link to yourself:",
    `  ${publicUrl ?? server.origin}/#${ownToken ? "<your LOTWISE_OPERATOR_TOKEN>" : server.operatorToken}`,
  ];
}

async function serve(options: ServeOptions, command: Command): Promise<void> {
  const database = databaseOf(options, command);
  const post = await postOf(options);
  const operatorToken = process.env.LOTWISE_OPERATOR_TOKEN;
  if (operatorToken !== undefined && !new RegExp(`^[\\w+/=-]{${SHORTEST_TOKEN},256}$`).test(operatorToken)) {
    throw invalidInput(
      `LOTWISE_OPERATOR_TOKEN must be ${SHORTEST_TOKEN} to 256 letters, digits or the signs + / = - _`,
    );
  }
  // A log that cannot be written, as on a full disk, must not end the auctions.
  process.stderr.on("error", () => undefined);
  const log = pino({ level: options.logLevel ?? (options.demo ? "warn" : "info"), base: null }, process.stderr);
  const { port, host, publicUrl, trustProxy } = options;
  const warn = (warning: string): void => {
    log.warn(warning);
    // The log may be turned off, or unread.
    print(warning);
  };
  const server = await startServer({
    port,
    host,
    publicOrigin: publicUrl,
    trustedProxies: trustProxy === true ? LOOPBACK : trustProxy,
    keepAliveSeconds: options.keepAliveSeconds,
    operatorToken,
    post,
    log,
    ...(database === undefined
      ? { store: new SqliteStore(checkFolder(options.data), warn) }
      : { database, peerOrigin: options.peerUrl, leaseSeconds: options.leaseSeconds }),
  });
  log.info({ origin: server.origin }, "listening");
  const stopped = new Promise<string>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, resolve);
  });
  const announce = async (): Promise<string> => {
    if (options.demo) await (await import("../demo.js")).showDemo(server);
    print(...banner(server, options, operatorToken !== undefined));
    return stopped;
  };
  try {
    log.info({ signal: await Promise.race([stopped, announce()]) }, "shutting down");
  } finally {
    await server.close();
  }
  // The demo's bots, if they were interrupted, would go on trying to reconnect.
  if (options.demo) process.exit(0);
}

export function define(command: Command): void {
  withListenOptions(command, DEFAULT_PORT)
    .description("run the auctioneer and the browser client")
    .option("--data <dir>", "the folder for the SQLite database", DEFAULT_FOLDER)
    .option("--database <url>", `use PostgreSQL instead, which servers can share (or set ${DATABASE_VARIABLE})`)
    .option("--peer-url <url>", "where the other servers reach this one (default: where it listens)", peerOrigin)
    .option(
      "--lease-seconds <n>",
      `how long this server may be silent before others take over (default: ${DEFAULT_LEASE_SECONDS})`,
      between(1, 600),
    )
    .option(
      "--keep-alive-seconds <n>",
      `how long an idle connection is kept; more than a balancer keeps it (default: ${DEFAULT_KEEP_ALIVE_SECONDS})`,
      between(5, 7200),
    )
    .option("--public-url <url>", "the address at which a proxy makes this server appear", origin)
    .option("--smtp <url>", `send mail through this server, as smtp://USER:PASSWORD@HOST:587 (or set ${SMTP_VARIABLE})`)
    .option("--mail-from <address>", "the address that mail is sent from")
    .option(
      "--trust-proxy [addresses]",
      "take the client's address from these proxies' X-Forwarded-For (with no list: from loopback)",
      proxies,
    )
    .addOption(
      new Option("--log-level <level>", "for the JSON log on standard error (default: info)").choices([
        "info",
        "warn",
        "error",
        "silent",
      ]),
    )
    .option("--demo", "hold an auction between bots, and open another with a free seat")
    .addHelpText("after", "\nThe operator's token is new at each start, unless LOTWISE_OPERATOR_TOKEN sets it.")
    .action(serve);
}
