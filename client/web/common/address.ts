import type { Address } from "../../../shared/protocol/links.js";
import { splitFragment } from "../../../shared/protocol/links.js";

/** This page's kind, auction and token, from its own link. */
export function pageAddress(): Address & { page: string } {
  const [, page, auction = ""] = location.pathname.split("/");
  const fragment = location.hash.slice(1);
  return {
    page,
    origin: location.origin,
    auction,
    ...(page === "bid" ? splitFragment(fragment) : { token: fragment }),
  };
}

/** A link that differs only in its token does not load the page again by itself. */
export function reloadOnNewToken(): void {
  addEventListener("hashchange", () => location.reload());
}
