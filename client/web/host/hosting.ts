import { useEffect, useState } from "preact/hooks";
import { linkTo, type Page } from "../../../shared/protocol/links.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import type { Announcement, HostView } from "../../../shared/protocol/views.js";
import { type Action, api, request, saveFile, useAction } from "../common/api.js";
import { useKept } from "../common/storage.js";
import { type Keys, keysKey, operatorToken } from "./keys.js";

/** What the host's cards can do. */
export interface Hosting {
  token: string;
  keys: Keys;
  keepKeys(change: (before: Keys) => Partial<Keys>): void;
  /** Where other devices can reach the server; absent until it has said. */
  origins?: string[];
  origin: string;
  link(page: Page, token: string): string;
  action: Action;
  /** For a card that shows refusals itself. */
  send<T>(method: string, path: string, body?: unknown): Promise<T>;
  /** Sends a command, and shows any refusal. */
  command<T>(path: string, body?: unknown, then?: (answer: T) => void, method?: string): void;
  /** With a body, it is a POST. */
  download(path: string, fileName: string, body?: object): void;
}

export interface HostProps {
  auction: Announcement;
  view: HostView;
  hosting: Hosting;
}

export interface ResultProps extends HostProps {
  result: AuctionResult;
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost|127\.|\[::1\])/.test(hostname);
}

export function useHosting(auction: string): Hosting {
  const [keys, keepKeys] = useKept<Keys>(keysKey(auction), () => ({ seats: {} }));
  const token = keys.host ?? operatorToken();
  const base = `/auctions/${auction}`;
  const action = useAction();
  const [origins, setOrigins] = useState<string[]>();
  useEffect(() => {
    // The page reports a bad token by way of its socket.
    api<{ origins: string[] }>(token, "GET", `${base}/origins`).then(
      (found) => setOrigins(found.origins),
      () => undefined,
    );
  }, [token, base]);

  // A link that says "localhost" is of no use on a phone.
  const local = isLoopback(location.hostname);
  const offered = local ? origins : [...new Set([location.origin, ...(origins ?? [])])];
  const origin = offered?.find((each) => each === keys.origin) ?? offered?.[0] ?? location.origin;
  useEffect(() => void (origins && keepKeys(() => ({ origin }))), [origins, origin]);

  return {
    token,
    keys,
    keepKeys,
    origins: offered,
    origin,
    link: (page, own) => linkTo(page, { origin, auction, token: own }),
    action,
    send: (method, path, body) => api(token, method, base + path, body),
    command: (path, body, then, method = "POST") =>
      action.run(() => api<never>(token, method, base + path, body).then(then)),
    download: (path, fileName, body) =>
      action.run(async () =>
        saveFile(fileName, await (await request(token, body ? "POST" : "GET", base + path, body)).blob()),
      ),
  };
}
