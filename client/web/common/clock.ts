import { useEffect, useState } from "preact/hooks";

/** By how much the server's clock is ahead of this device's. */
let aheadMs = 0;

/** `Date.now()` as the server counts, to about a second. A closing time goes by that clock. */
export const serverNow = (): number => Date.now() + aheadMs;

let setting: Promise<void> | undefined;

export function setClock(): Promise<void> {
  setting ??= askServer();
  return setting;
}

async function askServer(): Promise<void> {
  const response = await fetch("/healthz", { cache: "no-store" }).catch(() => undefined);
  const ahead = Date.parse(response?.headers.get("date") ?? "") + 500 - Date.now();
  if (!Number.isNaN(ahead)) aheadMs = Math.abs(ahead) > 2000 ? ahead : 0;
}

export function hasClosed({ closesAt }: { closesAt?: string }): boolean {
  return closesAt !== undefined && Date.parse(closesAt) <= serverNow();
}

/** The time until a moment by the server's clock, kept up to date. Nothing until that clock is known. */
export function useTimeUntil(moment: string): number | undefined {
  const [now, setNow] = useState<number>();
  useEffect(() => {
    const tick = (): void => setNow(serverNow());
    void setClock().then(tick);
    const timer = setInterval(tick, 5000);
    return () => clearInterval(timer);
  }, []);
  return now === undefined ? undefined : Date.parse(moment) - now;
}

/** Renders again when the closing time comes. */
export function useClosing(closesAt: string | undefined): void {
  const [, setClosed] = useState(false);
  useEffect(() => {
    const timer = setInterval(() => setClosed(hasClosed({ closesAt })), 500);
    return () => clearInterval(timer);
  }, [closesAt]);
}
