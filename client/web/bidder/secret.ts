import { useState } from "preact/hooks";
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
