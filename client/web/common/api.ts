import { useState } from "preact/hooks";
import { LotwiseError, messageOf } from "../../../shared/basics/errors.js";
import { API_PATH } from "../../../shared/protocol/http.js";

/** The body goes as JSON, unless it is a file. */
export async function request(token: string, method: string, path: string, body?: unknown): Promise<Response> {
  const isFile = body instanceof Blob;
  const response = await fetch(API_PATH + path, {
    method,
    headers: { authorization: `Bearer ${encodeURI(token)}`, "content-type": isFile ? body.type : "application/json" },
    body: method === "GET" ? undefined : isFile ? body : JSON.stringify(body ?? {}),
  }).catch(() => {
    throw new LotwiseError("unreachable", "the server cannot be reached. Check the connection, and try again");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new LotwiseError(
    error?.code ?? "internal",
    error?.message ?? `the server answered with status ${response.status}`,
  );
}

export async function api<T = unknown>(...call: Parameters<typeof request>): Promise<T> {
  return (await request(...call)).json();
}

/** An error as a sentence. */
export function sentence(error: unknown): string {
  const message = messageOf(error);
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}${/[.?!]$/.test(message) ? "" : "."}`;
}

export interface Action {
  run(work: () => Promise<unknown>): void;
  busy: boolean;
  fault: string;
}

/** Runs what a button asks for, and keeps what went wrong. */
export function useAction(): Action {
  const [state, setState] = useState({ busy: false, fault: "" });
  const run = (work: () => Promise<unknown>): void => {
    setState({ busy: true, fault: "" });
    work().then(
      () => setState({ busy: false, fault: "" }),
      (error: unknown) => setState({ busy: false, fault: sentence(error) }),
    );
  };
  return { run, ...state };
}

export function saveFile(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveJson(name: string, document: unknown): void {
  saveFile(name, new Blob([JSON.stringify(document)], { type: "application/json" }));
}

/** The readers' messages name the command's flags. `remedies` say what to do on this page, by flag. */
export function withoutFlags(message: string, remedies: Record<string, string> = {}): string {
  return message
    .replace(/,? ?(or )?[Ss]ay so with --role .*/, remedies.role ? ` ${remedies.role}` : "")
    .replace(/(,? or )?give --(encoding|decimal|sheet|buy)( point or --decimal comma)?/g, (_, or = "", flag: string) =>
      remedies[flag] ? or + remedies[flag] : or ? "" : "mend the file",
    );
}
