import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "../server/package-root.js";
import { API_PATH } from "../shared/protocol/http.js";

export const OPERATOR = "operator-token-for-the-benches";

export interface Served {
  origin: string;
  stop(): Promise<void>;
}

/** `lotwise serve` as a user starts it. Resolves once it listens. */
export function serve(flags: readonly string[], program = packageFile("dist/bin/lotwise.js")): Promise<Served> {
  const command = [program, "serve", "--port", "0", "--log-level", "warn", ...flags];
  const env = { ...process.env, LOTWISE_OPERATOR_TOKEN: OPERATOR };
  const child = spawn(process.execPath, command, { env, stdio: ["ignore", "pipe", "inherit"] });
  const kill = (): void => void child.kill();
  process.on("exit", kill);
  const exited = once(child, "exit").then(() => void process.off("exit", kill));
  const stop = (): Promise<void> => {
    kill();
    return exited;
  };
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (data) => {
      const [, origin] = /listening on (\S+)/.exec(String(data)) ?? [];
      if (origin) resolve({ origin, stop });
    });
    exited.then(() => reject(new Error("the server did not start")));
  });
}

/** As the operator. A path that does not begin with a slash is the API's. */
export async function ask({ origin }: Served, method: string, path: string, body?: object): Promise<string> {
  const response = await fetch(origin + (path.startsWith("/") ? path : `${API_PATH}/${path}`), {
    method,
    headers: { authorization: `Bearer ${OPERATOR}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(300_000),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
  return text;
}

/** Reads the server's metrics, and gives the value of one that has no labels. */
export async function metricsOf(server: Served): Promise<(name: string) => number> {
  const text = await ask(server, "GET", "/metrics");
  return (name) => Number(new RegExp(`^${name} (\\S+)$`, "m").exec(text)?.[1]);
}

/** A size given after the bench's name makes a smaller run. */
export function sizeIn([given]: readonly string[], usual: number): number {
  const size = Number(given ?? usual);
  if (!Number.isInteger(size) || size < 1 || size > usual) throw new Error(`the size must be from 1 to ${usual}`);
  return size;
}

/** Ends a bench that hangs. Its servers end with it. */
export async function withinMinutes(minutes: number, work: () => Promise<void>): Promise<void> {
  const timer = setTimeout(() => {
    console.error(`Given up after ${minutes} minutes.`);
    process.exit(1);
  }, 60_000 * minutes);
  await work().finally(() => clearTimeout(timer));
}
