import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { localTime } from "../../../shared/words/notices.js";
import { useAction } from "../common/api.js";
import { Button, Form } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import { TimeLeft } from "../common/time-left.js";
import { ClosingField } from "./closing-field.js";
import { onOwnClock, readClosingTime } from "./closing-time.js";
import type { HostProps } from "./hosting.js";

export function ClosingCard({ auction, hosting }: HostProps): JSX.Element {
  const { closesAt } = auction.settings;
  const [draft, setDraft] = useState<string>();
  const action = useAction();
  const save = async (): Promise<void> => {
    const moved = readClosingTime(draft ?? "").closesAt;
    if (!moved) return;
    await hosting.send("POST", "/closing", { closesAt: moved });
    setDraft(undefined);
  };
  return (
    <Card title="When bidding closes" featured aside={closesAt && <TimeLeft closesAt={closesAt} />}>
      <p class="lead">{closesAt ? localTime(closesAt) : "No time is set yet."}</p>
      <p class="muted small">
        {auction.settings.review ? "You can then compare the offers." : "The winners are then found without you."} You
        can close this page, but the server must be running.
      </p>
      {draft === undefined ? (
        <div>
          <Button onClick={() => setDraft(closesAt ? onOwnClock(closesAt) : "")}>
            {closesAt ? "Move the closing time" : "Set a closing time"}
          </Button>
        </div>
      ) : (
        <Form onSubmit={() => action.run(save)}>
          <ClosingField label="New closing time" value={draft} tried onInput={setDraft} />
          <Notice tone="error">{action.fault}</Notice>
          <div class="row">
            <Button look="primary" disabled={action.busy}>
              Save the time
            </Button>
            <Button look="quiet" onClick={() => setDraft(undefined)}>
              Leave it as it is
            </Button>
          </div>
          <p class="muted small">Bidders are told on their pages{auction.sendsMail && ", and by mail"}.</p>
        </Form>
      )}
    </Card>
  );
}
