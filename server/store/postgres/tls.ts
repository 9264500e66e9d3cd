import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { messageOf } from "../../../shared/basics/errors.js";
import type { Address, Host } from "./address.js";

export interface Encryption {
  /** The ways to connect, in the order in which they are tried. False is plain text. */
  ways: (ConnectionOptions | false)[];
  /** How this is stricter than psql, for when it fails. */
  difference?: string;
}

type Files = Partial<Record<"ca" | "cert" | "key", string>>;

/** For each file: its parameter, and where libpq looks without one. */
const FILES = [
  ["ca", "sslrootcert", "root.crt"],
  ["cert", "sslcert", "postgresql.crt"],
  ["key", "sslkey", "postgresql.key"],
] as const;
const ENCRYPTING_MODES = ["prefer", "require", "verify-ca", "verify-full", "no-verify"];
const ANY_CERTIFICATE = { rejectUnauthorized: false };
const ANY_NAME = { checkServerIdentity: (): undefined => undefined };

/** The files that the address names; then, if libpq would find more, those too. They are read anew, as they expire. */
function filesOf({ parameters }: Address): Files[] {
  const named: Files = {};
  const found: Files = {};
  for (const [option, parameter, usual] of FILES) {
    const given = parameters.get(parameter);
    const path = given || process.env[`PG${parameter.toUpperCase()}`] || join(homedir(), ".postgresql", usual);
    if (path === "system" && option === "ca") continue;
    try {
      if (given || existsSync(path)) (given ? named : found)[option] = readFileSync(path, "utf8");
    } catch (error) {
      if (given) throw new Error(`cannot read its ${parameter}: ${messageOf(error)}`);
    }
  }
  return Object.keys(found).length > 0 ? [named, { ...named, ...found }] : [named];
}

/** Undefined if nothing asks for TLS or forbids it. */
function modeOf({ parameters }: Address): string | undefined {
  const [mode, ssl, variable = ""] = [parameters.get("sslmode"), parameters.get("ssl"), process.env.PGSSLMODE];
  if (mode) return mode;
  if (FILES.some(([, parameter]) => parameters.get(parameter)) || ssl === "true" || ssl === "1") return "verify-full";
  if (ssl === "0" || ssl === "") return "disable";
  if (ssl === "no-verify") return ssl;
  if (ssl !== undefined) throw new Error("its parameter ssl must be true or 0. Use sslmode instead");
  if (parameters.get("sslnegotiation") === "direct") return "verify-full";
  return variable === "disable" || ENCRYPTING_MODES.includes(variable) ? variable : undefined;
}

/**
 * Follows libpq, except that a mode other than `disable` checks the certificate and its name, as it always has here.
 * The driver's `uselibpqcompat=true` and `sslmode=no-verify` ask for less.
 */
export function encryptionOf(address: Address, host: Host): Encryption {
  const { parameters } = address;
  const mode = modeOf(address);
  if (mode === "disable" || (!mode && host.name.startsWith("/"))) return { ways: [false] };
  const passphrase = parameters.get("sslpassword");
  const files = filesOf(address).map((each) => ({ ...each, passphrase }));
  const checking = (less: ConnectionOptions): ConnectionOptions[] => files.map((each) => ({ ...each, ...less }));
  if (!mode) return { ways: [...checking(ANY_CERTIFICATE).reverse(), false] };
  const asLibpq = parameters.get("uselibpqcompat") === "true" && parameters.has("sslmode");
  if (asLibpq ? mode === "prefer" : mode === "no-verify") return { ways: checking(ANY_CERTIFICATE) };
  const ownAuthority = Boolean(parameters.get("sslrootcert"));
  if (asLibpq && mode === "require" && !ownAuthority) return { ways: checking(ANY_CERTIFICATE) };
  if (asLibpq && (mode === "require" || mode === "verify-ca")) {
    // Anyone can get a certificate for some name from a public authority.
    const ways = checking(ANY_NAME).filter(({ ca }) => ca);
    if (ways.length === 0) throw new Error(`sslmode=${mode} needs the authority's certificate, in sslrootcert=FILE`);
    return { ways };
  }
  if (parameters.get("sslmode") === "verify-full") return { ways: checking({}) };
  const difference =
    "Unlike psql, Lotwise takes any sslmode but disable, or a certificate's file, to mean verify-full. Name the " +
    "authority with sslrootcert=FILE; or check less, with sslmode=require&uselibpqcompat=true or with no sslmode";
  return { ways: checking({}), difference };
}
