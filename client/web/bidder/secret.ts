import { useEffect, useState } from "preact/hooks";
import { randomHex } from "../../../shared/draw/hash.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { keep, recall } from "../common/storage.js";

/** What reads her sealed bids. The host can get a link to any seat, but never this. */
export interface Secret {
  /** Her link, with the secret that this page presents. */
  address: Address & { secret: string };
  /** It came in the link, so a host could have made it. Nothing is saved under it until she says that it is hers. */
  borrowed: boolean;
  adopt(): void;
  /** Opens the page again with this browser's own. */
  reject(): void;
}

export const keepSecret = (token: string, secret: string): void => keep(`secret:${token}`, secret);

/**
 * A seat has many links, since mail and the host each make their own, and this browser keeps things by link. So when
 * a seat that it knows is opened by another, all of that moves over and the page loads again. True until it has.
 */
export function useMovingIn({ auction, token }: Address, name?: string): boolean {
  const key = `link-of:${auction}:${name}`;
  const earlier = name === undefined ? undefined : recall<string>(key);
  const [moving, setMoving] = useState(false);
  useEffect(() => {
    if (name === undefined) return;
    keep(key, token);
    if (earlier === undefined || earlier === token) return;
    for (const kind of ["secret", "draft", "offer", `seat:${auction}`, `supplier:${auction}`])
      keep(`${kind}:${token}`, recall(`${kind}:${earlier}`) ?? null);
    setMoving(true);
    location.reload();
  }, [name]);
  return moving || (earlier !== undefined && earlier !== token);
}

export function useSecret(link: Address): Secret {
  const key = `secret:${link.token}`;
  const [own, setOwn] = useState(() => {
    const secret = recall<string>(key) ?? randomHex(16);
    keep(key, secret);
    return secret;
  });
  const secret = link.secret ?? own;
  return {
    address: { ...link, secret },
    borrowed: secret !== own,
    adopt() {
      keep(key, secret);
      setOwn(secret);
    },
    reject: () => location.replace(linkTo("bid", { ...link, secret: undefined })),
  };
}
