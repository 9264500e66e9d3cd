import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { counted, joined, timesName } from "../../../../shared/basics/text.js";
import { lotsOf } from "../../../../shared/collection/accounts.js";
import { money } from "../../../../shared/money/money.js";
import type { Account, Posting } from "../../../../shared/protocol/ledger.js";
import { markedName } from "../../../../shared/words/explain.js";
import { useAction } from "../../common/api.js";
import { Button, Field, Form } from "../../common/controls.js";
import { Notice, Pill } from "../../common/layout.js";
import { TypedAmounts, typed } from "../../common/typed-amounts.js";
import type { ResultProps } from "../hosting.js";

interface Props extends ResultProps {
  account: Account;
}

type Post = (posting: Posting) => void;

function Corrections({ auction: { currency }, account, post }: Props & { post: Post }): JSX.Element {
  const { name, won, owes, voided, bought } = account;
  const [text, setText] = useState(typed(account.paid));
  const [note, setNote] = useState("");
  const amounts = new TypedAmounts(currency);
  const amount = amounts.read("", text);
  const question = `Void the win of ${name}? The ${money(owes, currency)} is then not owed, and ${joined(counted(won)) || "nothing"} can be sold by hand. Nobody else’s lots or bill change.`;
  return (
    <div class="stack tight corrections">
      <Form look="with-button" onSubmit={() => amounts.faults.size === 0 && post({ kind: "paid", name, amount })}>
        <Field
          kind="number"
          label={`Paid so far by ${name}`}
          value={text}
          fault={amounts.faults.get("")}
          onInput={setText}
        />
        <Button>Note it</Button>
      </Form>
      {bought.map(({ sale, item, units, price }) => (
        <div key={sale}>
          <Button
            look="danger"
            onClick={() => confirm(`Undo this sale to ${name}?`) && post({ kind: "sale-undone", name, sale })}
          >
            Undo the sale of {timesName(item, units)} for {money(price, currency)}
          </Button>
        </div>
      ))}
      {voided && (
        <div>
          <Button onClick={() => post({ kind: "voided", name, voided: false })}>Restore the win</Button>
        </div>
      )}
      {!voided && (won.length > 0 || owes > 0) && (
        <Form
          look="with-button"
          onSubmit={() =>
            confirm(question) && post({ kind: "voided", name, voided: true, note: note.trim() || undefined })
          }
        >
          <Field label="Why it is voided, for your records" value={note} onInput={setNote} />
          <Button>Void the win</Button>
        </Form>
      )}
    </div>
  );
}

/** A tick shows what the server has saved, so two people can collect at once. */
function Tick(props: { label: string; of: string; on: boolean; busy: boolean; onClick(): void }): JSX.Element {
  const { label, of, on, busy, onClick } = props;
  return (
    <button
      type="button"
      class="button tick"
      aria-label={`${label}: ${of}`}
      aria-pressed={on}
      aria-busy={busy}
      onClick={onClick}
    >
      <span aria-hidden="true">{on ? "✓" : "○"}</span> {label}
    </button>
  );
}

export function BuyerRow(props: Props): JSX.Element {
  const { auction, hosting, account } = props;
  const { name, reference, due, paid, outstanding, collected, voided } = account;
  const [open, setOpen] = useState(false);
  const action = useAction();
  const post: Post = (posting) => action.run(() => hosting.send("POST", "/ledger", posting));
  const shown = (amount: number): string => money(amount, auction.currency);
  const lots = joined(counted(lotsOf(account)));
  const settled = outstanding === 0;
  const tick = { of: name, busy: action.busy };
  return (
    <li>
      <strong>{markedName(account)}</strong>
      <strong class="figure">{shown(due)}</strong>
      <p class="whole small">
        <span class="reference muted">{reference}</span> {lots && `· ${lots}`}{" "}
        {voided && <Pill tone="warning">Win voided</Pill>}{" "}
        {paid > 0 && !settled && (
          <Pill tone="warning">
            {outstanding > 0 ? `${shown(outstanding)} left to pay` : `${shown(-outstanding)} to give back`}
          </Pill>
        )}
      </p>
      <div class="whole row">
        {(due > 0 || paid > 0) && (
          <Tick
            {...tick}
            label={outstanding < 0 ? "Given back" : "Paid"}
            on={settled}
            onClick={() => post({ kind: "paid", name, amount: settled ? 0 : due })}
          />
        )}
        {lots && (
          <Tick
            {...tick}
            label="Collected"
            on={collected}
            onClick={() => post({ kind: "collected", name, collected: !collected })}
          />
        )}
        <Button look="quiet" label={`${open ? "Less" : "More"} for ${name}`} onClick={() => setOpen(!open)}>
          {open ? "Less" : "More"}
        </Button>
      </div>
      {open && <Corrections key={paid} {...props} post={post} />}
      <Notice tone="error">{action.fault}</Notice>
    </li>
  );
}
