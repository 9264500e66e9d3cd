import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import type { HandSent, LetterKind, MailStatus, ReadyLetter } from "../../../shared/protocol/mail.js";
import { sentence } from "../common/api.js";
import { Button, Select } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { useLate } from "../common/late.js";
import { Card, Notice, Pill } from "../common/layout.js";
import { mailto } from "../common/organiser.js";
import { useSomeOf } from "../common/some-of.js";
import type { HostProps } from "./hosting.js";

const TITLES: Record<LetterKind, string> = {
  invitation: "The invitation",
  link: "The link",
  changes: "News of a change",
  overwritten: "News of replaced bids",
  reminder: "The reminder before the close",
  result: "The result",
  cancelled: "News of the cancellation",
  bill: "The changed bill",
  payment: "The reminder to pay",
};

function MailtoLinks({ auction, hosting, kind }: HostProps & { kind: HandSent }): JSX.Element {
  const body = { kind, origin: hosting.origin };
  const { loaded, fault } = useLate(() => hosting.send<{ letters: ReadyLetter[] }>("POST", "/letters", body));
  const [shown, more] = useSomeOf(loaded?.letters ?? [], 30);
  const [opened, setOpened] = useState<string[]>([]);
  return (
    <>
      <Notice tone="error">{fault}</Notice>
      {loaded?.letters.length === 0 && <p class="empty">There is nobody to send this to.</p>}
      <ul class="rows" hidden={shown.length === 0}>
        {shown.map(({ name, email, subject, text }) => (
          <li key={name}>
            <a href={mailto(email ?? "", { subject, body: text })} onClick={() => setOpened([...opened, name])}>
              Write to {name}
            </a>
            <span class="muted small">
              {email ?? "You add the address"} {opened.includes(name) && <Pill tone="good">Opened</Pill>}
            </span>
          </li>
        ))}
      </ul>
      {more}
      {shown.length > 0 && (
        <div>
          <Button onClick={() => hosting.download("/letters.csv", `${kind}-${auction.id}.csv`, body)}>
            Download them for a mail merge
          </Button>
        </div>
      )}
    </>
  );
}

/** Ready-made letters for the host's own mail program. */
function ByHand({ kinds, ...props }: HostProps & { kinds: HandSent[] }): JSX.Element {
  const [kind, setKind] = useState(kinds[0]);
  const { seats, ledger } = props.view;
  // They are made anew whenever what they say may have changed.
  const version = JSON.stringify([
    kind,
    props.hosting.origin,
    props.auction.organiser,
    props.auction.settings.closesAt,
    ledger?.length,
    seats.map(({ id, email, ready }) => [id, email, ready]),
  ]);
  return (
    <>
      <p class="muted small">Each link opens your own mail program, with the letter and that person’s private link.</p>
      {kinds.length > 1 && (
        <Select
          label="Which letter?"
          value={kind}
          options={kinds.map((value) => ({ value, title: TITLES[value] }))}
          onChange={setKind}
        />
      )}
      <MailtoLinks key={version} {...props} kind={kind} />
    </>
  );
}

function Status({ view, hosting, mail }: HostProps & { mail: MailStatus }): JSX.Element {
  const { sent, waiting, trouble, failed } = mail;
  const people = view.seats.filter(({ player }) => player !== "bot");
  const unreachable = people.filter(({ email }) => !email).length;
  const [shown, more] = useSomeOf(failed, 10);
  return (
    <>
      <p role="status">
        {count(sent, "mail was", "mails were")} sent{waiting > 0 && `, and ${count(waiting, "waits", "wait")}`}.
        {unreachable > 0 && ` ${count(unreachable, "person has", "people have")} no address.`}
      </p>
      <Notice tone="warning">
        {trouble && `The mail server is not taking mail (${trouble}). Nothing is lost: it is tried again by itself.`}
      </Notice>
      {failed.length > 0 && (
        <Notice tone="error">
          <ul class="stack tight">
            {shown.map(({ seat, kind, cause }) => {
              const { name, email } = view.seats.find(({ id }) => id === seat) ?? {};
              return (
                <li key={`${seat} ${kind}`}>
                  {TITLES[kind]} did not reach <strong>{name}</strong> at {email}. {sentence(cause)}
                </li>
              );
            })}
          </ul>
          {more}
          <p>
            To correct an address, press “Link” beside the name. Or{" "}
            <Button look="quiet" onClick={() => hosting.command("/mail/retry")}>
              try these again
            </Button>
          </p>
        </Notice>
      )}
    </>
  );
}

export function MailCard(props: HostProps): JSX.Element | null {
  const { auction, view } = props;
  if (!view.seats.some(({ player }) => player !== "bot")) return null;
  const before: HandSent[] = auction.settings.closesAt ? ["invitation", "reminder"] : ["invitation"];
  const after: HandSent[] = auction.side === "buy" ? ["result"] : ["result", "payment"];
  const kinds = view.phase === "lobby" ? before : view.phase === "finished" ? after : [];
  if (!view.mail && kinds.length === 0) return null;
  return (
    <Card title="Mail">
      {view.mail ? (
        <Status {...props} mail={view.mail} />
      ) : (
        <p class="muted small">
          This server sends no mail, since it was started without <code>--smtp</code>.
        </p>
      )}
      {kinds.length > 0 && (
        <Fold title="Write from your own mail program">
          <ByHand key={view.phase} {...props} kinds={kinds} />
        </Fold>
      )}
    </Card>
  );
}
