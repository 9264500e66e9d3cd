import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../../shared/basics/limits.js";
import { listOf } from "../../../shared/basics/text.js";
import type { DealType } from "../../../shared/protocol/http.js";
import { Button, Field, Form, Select, Toggle } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import { TypedAmounts } from "../common/typed-amounts.js";
import type { HostProps } from "./hosting.js";

const DEALS: { value: DealType; title: string }[] = [
  { value: "ranked", title: "Each further lot is worth less" },
  { value: "additive", title: "The lots add up" },
  { value: "unit-demand", title: "Each wants only one lot" },
  { value: "budget-additive", title: "Each has a budget" },
  { value: "xor", title: "Each wants whole packages" },
];

function Deal({ view, hosting }: HostProps): JSX.Element {
  const [type, setType] = useState(DEALS[0].value);
  const [keepReady, setKeepReady] = useState(false);
  const people = view.seats.filter(({ player }) => player !== "bot");
  const deal = (): void => {
    // Someone whose page is open may have typed values that the server has not heard of.
    const losers = people.filter(({ ready, connected, dealt }) => (ready ? !keepReady : connected || dealt));
    const question = `Deal new values? They replace any that were typed, saved or dealt before for ${listOf(losers.map(({ name }) => name))}.`;
    if (losers.length === 0 || confirm(question)) hosting.command("/deal", { type, keepReady });
  };
  return (
    <div class="stack tight">
      <Form look="with-button" onSubmit={deal}>
        <Select label="Deal everyone random values" value={type} options={DEALS} onChange={setType} />
        <Button>Deal</Button>
      </Form>
      <p class="muted small">
        Each person is told in secret what the lots are worth to them, and may bid otherwise. Afterwards a debrief shows
        whether that paid.
      </p>
      {(keepReady || people.some(({ ready }) => ready)) && (
        <Toggle checked={keepReady} onChange={setKeepReady}>
          Leave out those who are ready
        </Toggle>
      )}
      <Notice>{view.deal && "Values are dealt. Whoever joins later gets some too."}</Notice>
    </div>
  );
}

function Bots({ hosting }: HostProps): JSX.Element {
  const [text, setText] = useState("3");
  const amounts = new TypedAmounts();
  const count = amounts.count("bots", text, LIMITS.bidders);
  return (
    <div class="stack tight">
      <Form look="with-button" onSubmit={() => count > 0 && hosting.command("/bots", { count })}>
        <Field label="Number of bots" value={text} fault={amounts.faults.get("bots")} onInput={setText} />
        <Button>Add bots</Button>
      </Form>
      <p class="muted small">
        A bot is a computer player with made-up values. It can win lots, so use none when real things are at stake.
        Results mark it “(bot)”.
      </p>
    </div>
  );
}

/** Made-up values, which a sale does not offer. */
export function Practice(props: HostProps): JSX.Element {
  return (
    <Card title="For a class or a trial">
      <Deal {...props} />
      <Bots {...props} />
    </Card>
  );
}
