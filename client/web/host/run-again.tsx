import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isForReal } from "../../../shared/protocol/purposes.js";
import { api, useAction } from "../common/api.js";
import { Button, Form } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import { keep } from "../common/storage.js";
import { ClosingField } from "./closing-field.js";
import type { HostProps } from "./hosting.js";
import { keysKey, operatorToken } from "./keys.js";
import { draftOf, type Rules, RulesFields, readRules } from "./rules-form.js";
import { FIX_FIELDS } from "./sale-fields.js";

export function RunAgain({ auction, view, hosting }: HostProps): JSX.Element {
  const { purpose, mechanism } = auction.settings;
  const forReal = isForReal(auction.settings);
  const [rules, setRules] = useState(() => draftOf(auction.settings));
  const [tried, setTried] = useState(false);
  const action = useAction();
  // Under another mechanism, sharing out is no longer what it does.
  const change = (next: Rules): void =>
    setRules({ ...next, purpose: next.mechanism === mechanism ? purpose : purpose && "live" });
  const { settings } = readRules(rules);
  const rerun = async (): Promise<void> => {
    setTried(true);
    if (!settings) return;
    const path = `/auctions/${auction.id}/rerun`;
    const { id } = await api<{ id: string }>(operatorToken() || hosting.token, "POST", path, { settings });
    keep(keysKey(id), { ...hosting.keys, code: undefined });
    location.assign(`/host/${id}`);
  };
  const form = (
    <Form onSubmit={() => action.run(rerun)}>
      <p class="muted">
        This opens a new auction with the same lots, seats and links, and everyone’s page offers the way there. Bids
        saved on the server go along only if their owner agreed to that.
        {forReal && " All the lots are offered again, including those that were won here."}
      </p>
      {forReal && (
        <div class="columns sparse">
          <ClosingField value={rules.closesAt} tried={tried} onInput={(closesAt) => change({ ...rules, closesAt })} />
        </div>
      )}
      <RulesFields rules={rules} fixed={forReal} onChange={change} />
      <Notice tone="error">{tried && !settings ? FIX_FIELDS : action.fault}</Notice>
      <div>
        <Button disabled={action.busy}>Run again</Button>
      </div>
    </Form>
  );
  return (
    <Card title={forReal ? "Another sale" : "Run it again, by the same or other rules"}>
      {view.next && (
        <Notice>
          This auction was run again. <a href={`/host/${view.next}#${hosting.keys.host ?? ""}`}>Open that one</a>
        </Notice>
      )}
      {forReal ? (
        <details>
          <summary>Hold this sale again</summary>
          {form}
        </details>
      ) : (
        form
      )}
    </Card>
  );
}
