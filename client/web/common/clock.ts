import { useEffect, useState } from "preact/hooks";

/** By how much the server's clock is ahead of this device's. */
let aheadMs = 0;

/** `Date.now()` as the server counts, to about a second. A closing time goes by that clock. */
export const serverNow = (): number => Date.now() + aheadMs;

export async function setClock(): Promise<void> {
  const response = await fetch("/healthz", { cache: "no-store" }).catch(() => undefined);
  const ahead = Date.parse(response?.headers.get("date") ?? "") + 500 - Date.now();
  if (!Number.isNaN(ahead)) aheadMs = Math.abs(ahead) > 2000 ? ahead : 0;
}

export function hasClosed({ closesAt }: { closesAt?: string }): boolean {
  return closesAt !== undefined && Date.parse(closesAt) <= serverNow();
}

/** Renders again when the closing time comes. */
export function useClosing(closesAt: string | undefined): void {
  const [, setClosed] = useState(false);
  useEffect(() => {
    const timer = setInterval(() => setClosed(hasClosed({ closesAt })), 500);
    return () => clearInterval(timer);
  }, [closesAt]);
}
