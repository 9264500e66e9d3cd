import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { api, useAction } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice } from "../common/layout.js";
import { Contact } from "../common/organiser.js";
import { typedEmail } from "../common/typed-email.js";

interface Props {
  address: Address;
  auction: Announcement;
}

/** Asks for an address, and says `done` once `send` has taken it. */
function EmailForm(props: {
  label: string;
  button: string;
  done: string;
  send(email: string): Promise<unknown>;
}): JSX.Element {
  const [text, setText] = useState("");
  const [sent, setSent] = useState(false);
  const action = useAction();
  const send = async (): Promise<void> => {
    setSent(false);
    await props.send(typedEmail(text));
    setSent(true);
  };
  return (
    <>
      <Form look="with-button" onSubmit={() => action.run(send)}>
        <Field kind="email" label={props.label} value={text} onInput={setText} />
        <Button disabled={action.busy}>{props.button}</Button>
      </Form>
      <Notice tone="error">{action.fault}</Notice>
      <Notice>{sent && props.done}</Notice>
    </>
  );
}

function OwnEmail({ address: { token, secret }, auction, mail }: Props & Pick<BidderView, "mail">): JSX.Element {
  const { id, sendsMail, settings } = auction;
  const give = (email: string | null): Promise<unknown> =>
    api(token, "POST", `/auctions/${id}/email`, { email, secret });
  const action = useAction();
  const status = !mail
    ? sendsMail
      ? "Give your address to get this link by mail, and later a reminder and your result."
      : "Give your address, so that the host can reach you."
    : mail === "other" && settings.sealed && sendsMail
      ? "To be able to read your bids on another device, give your address here, even if mail reaches you already."
      : "Your seat has an address. Only the host sees it.";
  return (
    <Fold
      title={mail ? "Your email address" : "Add your email address"}
      open={sendsMail && (!mail || (mail === "other" && settings.sealed))}
    >
      <p class="small">{status}</p>
      <EmailForm
        label="Email address"
        button="Use it"
        done={sendsMail ? "Your link is on its way there." : "The host has it now."}
        send={give}
      />
      {mail && (
        <div>
          <Button look="danger" onClick={() => action.run(() => give(null))}>
            Remove my address
          </Button>
        </div>
      )}
      <Notice tone="error">{action.fault}</Notice>
    </Fold>
  );
}

/** In a sealed auction the link holds her secret, and so does the address that she may bookmark. */
export function OwnLink(props: Props & Pick<BidderView, "mail">): JSX.Element {
  const { address, auction } = props;
  const { sealed } = auction.settings;
  const [copied, setCopied] = useState(false);
  const link = linkTo("bid", sealed ? address : { ...address, secret: undefined });
  useEffect(() => history.replaceState(null, "", link), [link]);
  const copy = (): void =>
    void navigator.clipboard.writeText(link).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  return (
    <Card title="Your way back">
      <p>
        This link opens your seat on any device. Bookmark it or send it to yourself, and show it to nobody else.
        {sealed && " Unlike a link from the host, it can read what you have saved."}
      </p>
      <div class="with-button">
        <input
          type="text"
          readOnly
          aria-label="Your private link"
          value={link}
          onFocus={(event) => event.currentTarget.select()}
        />
        {isSecureContext && <Button onClick={copy}>{copied ? "Copied" : "Copy"}</Button>}
      </div>
      <OwnEmail {...props} />
    </Card>
  );
}

/** For a link that cannot read her bids, where mail may bring one that can. */
export function MailMyLink({ address, auction, mail }: Props & Pick<BidderView, "mail">): JSX.Element | null {
  const [sent, setSent] = useState(false);
  const action = useAction();
  if (!auction.sendsMail || !mail) return null;
  const ask = (): Promise<void> => api(address.token, "POST", `/auctions/${auction.id}/link`).then(() => setSent(true));
  return (
    <>
      <p>
        If you gave your email address yourself, mail can bring you that link.{" "}
        <Button look="quiet" disabled={action.busy} onClick={() => action.run(ask)}>
          Mail me my link
        </Button>
      </p>
      <Notice tone="error">{action.fault}</Notice>
      <Notice>{sent && "It is on its way, unless several were sent today."}</Notice>
    </>
  );
}

/** For someone who has only the join link. */
export function LostLink({ address, auction }: Props): JSX.Element {
  const contact = auction.organiser?.contact;
  return (
    <>
      {auction.sendsMail && (
        <EmailForm
          label="The address that you or the host gave"
          button="Send my link"
          done="If a seat has that address, its link is on its way. Look among your spam too."
          send={(email) => api(address.token, "POST", `/auctions/${auction.id}/link`, { email })}
        />
      )}
      <p>
        {auction.sendsMail ? "If you gave none, ask" : "Ask"} the host for your link
        {contact ? (
          <>
            : <Contact text={contact} />
          </>
        ) : (
          "."
        )}
      </p>
    </>
  );
}
