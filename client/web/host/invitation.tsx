import type { JSX } from "preact";
import { Button, Select } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import type { HostProps } from "./hosting.js";
import { JoinCode, LinkBox, QrCode } from "./links.js";

export function LoopbackWarning({ hosting }: Pick<HostProps, "hosting">): JSX.Element | null {
  if (hosting.origins?.length !== 0) return null;
  return (
    <Notice tone="warning">
      Only this computer can open these links. For phones, start the server again with <code>--host 0.0.0.0</code> (or{" "}
      <code>npm start -- --host 0.0.0.0</code>). Then open the new link that it prints: this auction will still be
      there.
    </Notice>
  );
}

export function Invitation({ view, hosting }: HostProps): JSX.Element {
  const { keys, origins, origin } = hosting;
  const makeLink = (): void => {
    if (confirm("Make a new join link and code? The old ones stop working. People who have a seat keep it."))
      hosting.command<{ token: string }>("/tokens/join", {}, ({ token }) => hosting.keepKeys(() => ({ join: token })));
  };
  return (
    <Card title="Invite people">
      <LoopbackWarning hosting={hosting} />
      <div class="ways-in">
        {keys.join && <QrCode link={hosting.link("join", keys.join)} label="QR code of the join link" />}
        {view.joinCode && <JoinCode origin={origin} code={view.joinCode} />}
      </div>
      {keys.join && <LinkBox label="Join link" link={hosting.link("join", keys.join)} />}
      {origins && origins.length > 1 && (
        <Select
          label="Address in links"
          value={origin}
          options={origins.map((value) => ({ value, title: value }))}
          onChange={(chosen) => hosting.keepKeys(() => ({ origin: chosen }))}
        />
      )}
      <p class="muted small">
        Anyone with the link or the code can take a seat, under any name that is free.{" "}
        <Button look="quiet" onClick={makeLink}>
          Make a new join link
        </Button>
      </p>
    </Card>
  );
}
