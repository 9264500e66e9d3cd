import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Decision } from "../../../../shared/protocol/decisions.js";
import { describeRule } from "../../../../shared/words/rules.js";
import { sentence } from "../../common/api.js";
import { Button, Field, Form } from "../../common/controls.js";
import { Card, Notice } from "../../common/layout.js";
import { inCurrency } from "../../common/lots.js";
import { useSomeOf } from "../../common/some-of.js";
import { keep } from "../../common/storage.js";
import { TypedAmounts } from "../../common/typed-amounts.js";
import { ClosingField } from "../closing-field.js";
import { readClosingTime } from "../closing-time.js";
import type { HostProps } from "../hosting.js";
import { keysKey } from "../keys.js";

function CeilingForm({ auction, hosting, item }: HostProps & { item: string }): JSX.Element {
  const [text, setText] = useState("");
  const amounts = new TypedAmounts(auction.currency);
  const ceiling = amounts.read("", text);
  const fault = amounts.faults.get("");
  return (
    <Form
      look="with-button"
      onSubmit={() => fault || hosting.command("/decision", { kind: "ceiling", item, ceiling } satisfies Decision)}
    >
      <Field
        kind="number"
        label={`Ceiling for one unit of ${item}${inCurrency(auction)}`}
        value={text}
        fault={fault}
        onInput={setText}
      />
      <Button label={`Set the ceiling of ${item}`} disabled={text.trim() === ""}>
        Set the ceiling
      </Button>
    </Form>
  );
}

/** `lots` and `rules` are what stands in the way. */
export function NoAward(
  props: HostProps & { cause: string; lots: readonly string[]; rules: readonly number[] },
): JSX.Element {
  const { auction, hosting, cause } = props;
  const [lots, more] = useSomeOf(props.lots, 10);
  const drop = (rule: number): void =>
    void (
      confirm("Drop this rule? The record and the suppliers’ receipts will say that a rule was dropped.") &&
      hosting.command("/decision", { kind: "rule-dropped", rule } satisfies Decision)
    );
  return (
    <Card title="No award is possible" featured>
      <Notice tone="warning">{sentence(cause)}</Notice>
      {auction.settings.payment === "bid" && (
        <>
          <p>
            You can {props.rules.length > 0 ? "drop a rule" : "set a ceiling, at which a lot may stay unbought"}, or ask
            for another round. The record and the suppliers’ receipts say what you did.
          </p>
          <ul class="rows">
            {props.rules.flatMap((at) => {
              const words = auction.rules?.[at] && describeRule(auction.rules[at], auction);
              return words ? (
                <li key={at}>
                  {sentence(words)}
                  <Button label={`Drop the rule: ${words}`} onClick={() => drop(at)}>
                    Drop the rule
                  </Button>
                </li>
              ) : (
                []
              );
            })}
          </ul>
          {lots.map((item) => (
            <CeilingForm key={item} {...props} item={item} />
          ))}
          {more}
        </>
      )}
    </Card>
  );
}

export function AnotherRound({ hosting }: HostProps): JSX.Element {
  const [time, setTime] = useState("");
  const [tried, setTried] = useState(false);
  const call = (): void => {
    const { closesAt } = readClosingTime(time);
    setTried(true);
    if (!closesAt || !confirm("End this round with no award, and ask the suppliers again?")) return;
    hosting.command<{ id: string }>("/round", { closesAt }, ({ id }) => {
      keep(keysKey(id), { ...hosting.keys, code: undefined });
      location.assign(`/host/${id}`);
    });
  };
  return (
    <Form onSubmit={call}>
      <p class="muted">
        The same links open it. Suppliers are told that you have seen this round’s offers, and must confirm or change
        theirs. Quotes that you entered go along.
      </p>
      <div class="columns sparse">
        <ClosingField label="Closing time of the next round" value={time} tried={tried} onInput={setTime} />
      </div>
      <div>
        <Button disabled={hosting.action.busy}>Call another round</Button>
      </div>
    </Form>
  );
}
