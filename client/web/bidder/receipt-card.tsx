import type { JSX } from "preact";
import type { AnyReceipt } from "../../../shared/protocol/tender-result.js";
import { saveJson } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";

function ReceiptCheck({ faults }: { faults?: string[] }): JSX.Element {
  if (!faults) return <p class="pulse">Checking your receipt…</p>;
  if (faults.length > 0)
    return (
      <Notice tone="error">
        Your receipt does not check out: {faults.join("; ")}. Save it, and show it to the host.
      </Notice>
    );
  return (
    <Notice>
      Your receipt checks out. This page has checked that it fits the record that the server sealed, and that your
      payment adds up.
    </Notice>
  );
}

export function ReceiptCard({
  id,
  receipt,
  faults,
}: {
  id: string;
  receipt: AnyReceipt;
  faults?: string[];
}): JSX.Element {
  return (
    <Card title="Your receipt">
      <ReceiptCheck faults={faults} />
      <div>
        <Button onClick={() => saveJson(`receipt-${id}.json`, receipt)}>Save the receipt</Button>
      </div>
    </Card>
  );
}
