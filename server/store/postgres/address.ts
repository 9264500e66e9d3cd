import { invalidInput } from "../../../shared/basics/errors.js";

/** One of the hosts in an address. */
export interface Host {
  /** A name, an IP address or a socket's folder. */
  name: string;
  port: number;
  /** The address as the driver is to see it: with this host alone, and nothing about TLS. */
  url: string;
}

export interface Address {
  /** Without its password and parameters. */
  name: string;
  hosts: Host[];
  parameters: ReadonlyMap<string, string>;
  /** For each attempt to connect. */
  connectMs: number;
  /** Parameters that psql heeds, and that do nothing here. */
  ignored: string[];
}

const SHAPE = /^postgres(?:ql)?:\/\/(?<user>[^/?#]*@)?(?<hosts>[^/?#@]*)(?<path>\/[^?#@]*)?(?:\?(?<query>[^#]*))?$/;
const HOST = /^(?:\[(?<bracketed>[^\]]+)\]|(?<plain>[^:[\]]*))(?::(?<port>\d*))?$/;
const READ_HERE = /^(host|port|ssl|sslmode|sslrootcert|sslcert|sslkey|sslnegotiation|uselibpqcompat)$/;
/** To heed the first three now would send a released address to another database. */
const IGNORED =
  /^(dbname|hostaddr|service|passfile|channel_binding|require_auth|requirepeer|requiressl|gssencmode|sslcrl|sslcrldir|ssl_m(in|ax)_protocol_version)$/;
const CONNECT_SECONDS = 5;

/** It never repeats what was given, which may hold a password. */
function malformed(): never {
  throw invalidInput(
    "the database's address must look like postgres://USER:PASSWORD@HOST:5432/NAME. In the password, write # as %23, / as %2F and ? as %3F",
  );
}

function listIn(text: string | null | undefined): string[] {
  return text ? text.split(",") : [];
}

function decoded(text: string): string {
  return new URLSearchParams(`text=${text}`).get("text") ?? text;
}

/** Parameters go before the address's own hosts and ports, and those before the environment's. */
function placesOf(authority: string, parameters: Address["parameters"]): Omit<Host, "url">[] {
  const written = authority.split(",").map((each) => HOST.exec(each)?.groups ?? malformed());
  const choose = (parameter: string, own: string[], variable: string): string[] =>
    listIn(parameters.get(parameter) || (own.some(Boolean) ? own.join() : process.env[variable]));
  const ownNames = written.map(({ bracketed, plain }) => decoded(bracketed ?? plain));
  const ownPorts = written.map(({ port = "" }) => port);
  const [names, ports] = [choose("host", ownNames, "PGHOST"), choose("port", ownPorts, "PGPORT")];
  if (names.length === 0) names.push("");
  if (ports.length > 1 && ports.length !== names.length)
    throw invalidInput("the database's address must have one port, or as many ports as hosts");
  return names.map((name, at) => {
    const port = Number(ports[ports.length > 1 ? at : 0] || 5432);
    if (!Number.isInteger(port) || port < 1 || port > 65_535) malformed();
    return { name: name || "localhost", port };
  });
}

/** Reads a URL as libpq does, with any number of hosts. */
export function readAddress(url: string): Address {
  const { user = "", hosts, path, query = "" } = SHAPE.exec(url.trimEnd())?.groups ?? malformed();
  // An unescaped sign in the password would move a part of it into the host or the path.
  if (!path && query.includes("@")) malformed();
  const parameters = new Map(new URLSearchParams(query));
  const passedOn = query.split("&").filter((pair) => pair && !READ_HERE.test(decoded(pair.split("=")[0])));
  const seconds = Number(parameters.get("connect_timeout") ?? process.env.PGCONNECT_TIMEOUT);
  return {
    name: `postgres://${user.replace(/:.*@/s, "@").replace(/^@/, "")}${hosts || (user && "localhost")}${path ?? ""}`,
    hosts: placesOf(hosts, parameters).map(({ name, port }) => {
      const pairs = [...passedOn, `host=${name.replace(/[%&#+]/g, encodeURIComponent)}`, `port=${port}`];
      return { name, port, url: `postgres://${user}host${path ?? ""}?${pairs.join("&")}` };
    }),
    parameters,
    connectMs: 1000 * (seconds > 0 ? Math.min(Math.max(seconds, 2), 600) : CONNECT_SECONDS),
    ignored: [...parameters.keys()].filter((key) => IGNORED.test(key)),
  };
}
