import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";

export const BIN = resolve("dist/bin/lotwise.js");
export const OPERATOR = "operator-token-for-the-tests";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "lotwise-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name, content = "") {
  const file = join(scratchFolder(), name);
  writeFileSync(file, typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content));
  return file;
}

export async function execute(program, args, options = {}) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { stdout, stderr, status };
}

export const lotwise = (...args) => execute(process.execPath, [BIN, ...args]);

/** Starts a program, which is killed when the test ends. */
export function launch(program, args, options = {}) {
  const child = spawn(program, args, options);
  const exit = once(child, "close");
  let output = "";
  let changed = () => undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (data) => {
      output += data;
      changed();
    });
  }
  const kill = async (signal = "SIGKILL") => {
    child.kill(signal);
    return (await exit)[0];
  };
  onTestFinished(() => kill());
  const printed = (pattern) =>
    new Promise((found, fail) => {
      changed = () => pattern.test(output) && found(pattern.exec(output));
      changed();
      exit.then(() => fail(new Error(`it ended without printing ${pattern}:\n${output}`)));
    });
  return { kill, exit, printed, output: () => output };
}

/** `lotwise serve` as a process of its own. `limit` is a shell command that restricts it. */
export async function serveProcess(data, { port = 0, limit = "true", flags = [] } = {}) {
  const command = [
    `${limit}; exec "$@"`,
    "bash",
    process.execPath,
    BIN,
    "serve",
    "--data",
    data,
    "--port",
    String(port),
    ...flags,
  ];
  const running = launch("bash", ["-c", ...command], { env: { ...process.env, LOTWISE_OPERATOR_TOKEN: OPERATOR } });
  const [, origin, chosenPort] = await running.printed(/is listening on (http:\S+:(\d+))\n/);
  return { ...running, origin, port: Number(chosenPort), operatorToken: OPERATOR };
}

export const HARBOUR_FILE = "examples/harbour-berths.json";
export const jsonOf = async (...args) => {
  const { stdout, stderr, status } = await lotwise(...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
};
