import { invalidInput } from "../basics/errors.js";

export type Page = "bid" | "host" | "join" | "screen";

export interface Address {
  origin: string;
  auction: string;
  token: string;
  /** In a link that she made herself: it reads her sealed bids. */
  secret?: string;
}

/** The token rides in the fragment, which browsers never send, so it stays out of every log. */
export function linkTo(page: Page, { origin, auction, token, secret }: Address): string {
  return `${origin}/${page}/${auction}#${token}${secret ? `.${secret}` : ""}`;
}

/** What follows the # of a seat's link. */
export function splitFragment(fragment: string): Pick<Address, "token" | "secret"> {
  const [, token, secret] = /^([\w-]+)\.([\da-f]{32})$/.exec(fragment) ?? [];
  return secret ? { token, secret } : { token: fragment };
}

/** Needs no token, so that an `<img>` can load it: the photo's id cannot be guessed. */
export function photoPath(auction: string, photo: string): string {
  return `/photos/${auction}/${photo}`;
}

export function parseLink(page: Page, link: string): Address {
  const [, origin, auction, token] =
    new RegExp(`^(https?://[^/\\s]+)/${page}/([\\w-]+)/?(?:\\?[^#]*)?#(\\S+)$`).exec(link.trim()) ?? [];
  if (!origin)
    throw invalidInput(`this link is incomplete: it should look like http://HOST:PORT/${page}/AUCTION#TOKEN`);
  return { origin, auction, ...(page === "bid" ? splitFragment(token) : { token }) };
}
