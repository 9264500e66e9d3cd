import { invalidInput } from "../basics/errors.js";

export type Page = "bid" | "host" | "join" | "screen";

export interface Address {
  origin: string;
  auction: string;
  token: string;
}

/** The token rides in the fragment, which browsers never send, so it stays out of every log. */
export function linkTo(page: Page, { origin, auction, token }: Address): string {
  return `${origin}/${page}/${auction}#${token}`;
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
  return { origin, auction, token };
}
