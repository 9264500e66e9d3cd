import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Acknowledgement } from "../../../shared/protocol/lodging.js";
import type { BidderView } from "../../../shared/protocol/views.js";
import { localTime } from "../../../shared/words/notices.js";
import { saveJson } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import type { Secret } from "./secret.js";

// What a bidder in a sealed sale and a supplier both see. `noun` is "bids" or "offer".

type Lodgings = Pick<BidderView, "lodgings">;

export function whoCanRead(noun: string, host: string): string {
  return `Until the close, only you and whoever runs the server can read your ${noun}: the ${host}’s pages and links do not show any amount. After the close the ${host} sees every amount. Your rivals never do.`;
}

/** Asked once for each link that brings a secret. `children` are the bids that it reads, if it reads any. */
export function Borrowed({
  secret,
  view,
  children,
}: {
  secret: Secret;
  view: Lodgings;
  children: ComponentChildren;
}): JSX.Element | null {
  const last = view.lodgings?.at(-1);
  useEffect(() => void (children || secret.reject()), []);
  if (!children || !last) return null;
  return (
    <Card title="Did you save this yourself?" featured>
      <p>
        This link shows what was saved on {localTime(last.at)}. Whoever made the link can also read what you save with
        it.
      </p>
      {children}
      <div class="row">
        <Button look="primary" onClick={secret.adopt}>
          Yes, on another device
        </Button>
        <Button onClick={secret.reject}>No, someone sent me this link</Button>
      </div>
    </Card>
  );
}

/** Every change that was not made with her secret. */
export function ForeignChanges({
  view: { lodgings = [] },
  noun,
  host,
}: {
  view: Lodgings;
  noun: string;
  host: string;
}): JSX.Element {
  const sentences = lodgings.flatMap(({ at, by, withdrawn }) => {
    if (by === "host") return `On ${localTime(at)}, the ${host} ${withdrawn ? "took out" : "entered"} your ${noun}.`;
    return by === "link"
      ? `On ${localTime(at)}, a link without your secret was used to ${withdrawn ? "withdraw" : "replace"} your ${noun}.`
      : [];
  });
  return (
    <Notice tone="warning">
      {sentences.length > 0 &&
        `${sentences.slice(-3).join(" ")} The record shows this. If you did not want it, tell the ${host}, and ask for a new link.`}
    </Notice>
  );
}

export function Concealed(props: {
  view: Lodgings;
  noun: string;
  onReplace(): void;
  onWithdraw(): void;
  children: ComponentChildren;
}): JSX.Element {
  const { view, noun } = props;
  const last = view.lodgings?.at(-1);
  return (
    <Card title="Saved, and sealed" featured>
      <p>
        This seat’s {noun} {noun === "offer" ? "was" : "were"} saved {last && `on ${localTime(last.at)}`}, on another
        device or in another browser. To read or change any amount, go back there, or open the link that it shows under
        “Your way back”.
      </p>
      {props.children}
      <p>If you cannot, you can start afresh here. What is saved stands until you save again.</p>
      <div class="row apart">
        <Button onClick={props.onReplace}>Start afresh</Button>
        <Button look="danger" onClick={props.onWithdraw}>
          Withdraw my {noun}
        </Button>
      </div>
    </Card>
  );
}

export function Acknowledged({
  acknowledgement,
  id,
}: {
  acknowledgement?: Acknowledgement;
  id: string;
}): JSX.Element | null {
  if (!acknowledgement) return null;
  return (
    <p class="small">
      Received on <strong>{localTime(acknowledgement.at)}</strong>, with the fingerprint{" "}
      <code>{acknowledgement.digest.slice(0, 12)}</code>. Keep the acknowledgement: it can later be held against the
      record.{" "}
      <Button look="quiet" onClick={() => saveJson(`acknowledgement-${id}.json`, acknowledgement)}>
        Save the acknowledgement
      </Button>
    </p>
  );
}
