import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { nameSchema, validate } from "../../../shared/basics/validation.js";
import { randomHex } from "../../../shared/draw/hash.js";
import type { IssuedSeat, JoinRequest } from "../../../shared/protocol/http.js";
import type { Address } from "../../../shared/protocol/links.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { api, useAction } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { typedEmail } from "../common/typed-email.js";
import { keepSecret } from "./secret.js";
import { LostLink } from "./way-back.js";
import { isUnattended } from "./who-bids.js";

interface Props {
  address: Address;
  auction: Announcement;
  onJoined(seat: IssuedSeat): void;
}

export function JoinForm({ address, auction, onJoined }: Props): JSX.Element {
  const [name, setName] = useState("");
  const [email, setEmail] = useState("");
  const [alike, setAlike] = useState(false);
  const action = useAction();
  // In a room, the host sees who is there twice.
  const unattended = isUnattended(auction.settings);
  const join = (unlessAlike: boolean): void =>
    action.run(async () => {
      if (name.trim() === "") throw new Error("type your name first");
      const secret = randomHex(16);
      const request: JoinRequest = {
        name: validate(nameSchema, name),
        ...(email.trim() && { email: typedEmail(email), secret }),
        unlessAlike,
      };
      const seat = await api<IssuedSeat | { alike: true }>(
        address.token,
        "POST",
        `/auctions/${auction.id}/join`,
        request,
      );
      if ("alike" in seat) return setAlike(true);
      keepSecret(seat.token ?? "", secret);
      onJoined(seat);
    });
  const typing =
    (set: (text: string) => void) =>
    (text: string): void => {
      set(text);
      setAlike(false);
    };
  return (
    <>
      <Form onSubmit={() => join(unattended)}>
        <div class={unattended ? "columns" : "stack"}>
          <Field
            label="Your name"
            value={name}
            onInput={typing(setName)}
            hint="The host sees it, and may show it on a screen."
          />
          {(unattended || auction.sendsMail) && (
            <Field
              kind="email"
              label="Your email address"
              hint={`Optional, and seen only by the host. ${auction.sendsMail ? "It brings your link, a reminder and your result." : "With it, the host can reach you if you win."}`}
              value={email}
              onInput={typing(setEmail)}
            />
          )}
        </div>
        <Notice tone="error">{action.fault}</Notice>
        {!alike && (
          <Button look="primary" disabled={action.busy}>
            Join
          </Button>
        )}
      </Form>
      {alike && (
        <div class="stack">
          <Notice tone="warning">
            <strong>Have you joined before?</strong> Someone with a name or an address like yours has. If that was you,
            go back to that seat: with two seats you could win, and owe for, the same things twice.
          </Notice>
          <LostLink address={address} auction={auction} />
          <div>
            <Button onClick={() => join(false)} disabled={action.busy}>
              No, I am someone else
            </Button>
          </div>
        </div>
      )}
    </>
  );
}
