import type { JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import { listOf, timesName } from "../../../../shared/basics/text.js";
import { money } from "../../../../shared/money/money.js";
import type { Leftover, Posting } from "../../../../shared/protocol/ledger.js";
import { useAction } from "../../common/api.js";
import { Button, Field, Form, useLotSearch } from "../../common/controls.js";
import { Card, Notice } from "../../common/layout.js";
import { inCurrency } from "../../common/lots.js";
import { useSomeOf } from "../../common/some-of.js";
import { TypedAmounts } from "../../common/typed-amounts.js";
import type { ResultProps } from "../hosting.js";

function SaleByHand({
  auction,
  view,
  hosting,
  lot,
  onDone,
}: ResultProps & { lot: Leftover; onDone(): void }): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState({ name: "", units: "1", price: "", tried: false });
  const set = (news: Partial<typeof draft>): void => setDraft({ ...draft, ...news });
  const action = useAction();
  const amounts = new TypedAmounts(auction.currency);
  const [price, units] = [amounts.read("price", draft.price), amounts.count("units", draft.units, lot.units)];
  amounts.require("price", draft.price, "Give the price, even if it is 0.");
  const faultOf = (field: string): string | undefined =>
    draft.tried || !amounts.unanswered.has(field) ? amounts.faults.get(field) : undefined;
  const name = draft.name.trim();
  const names = new Set([...lot.bidders, ...view.seats].map((each) => each.name));
  const isNew = name !== "" && ![...names].some((each) => each.toLowerCase() === name.toLowerCase());
  const sell = async (): Promise<void> => {
    set({ tried: true });
    if (name === "") throw new Error("say who buys it");
    if (amounts.faults.size > 0) return;
    await hosting.send("POST", "/ledger", { kind: "sold", name, item: lot.item, units, price } satisfies Posting);
    onDone();
  };
  return (
    <Form look="stack tight whole" onSubmit={() => action.run(sell)}>
      <div class="fields">
        <div class="field">
          <label for={id}>Buyer</label>
          <input
            id={id}
            list={`${id}-names`}
            autocomplete="off"
            value={draft.name}
            onInput={(event) => set({ name: event.currentTarget.value })}
          />
          <datalist id={`${id}-names`}>
            {[...names].map((each) => (
              <option key={each} value={each} />
            ))}
          </datalist>
          {isNew && <p class="muted small">Nobody of this name took part, so this is a new buyer.</p>}
        </div>
        {lot.units > 1 && (
          <Field
            kind="number"
            label="How many"
            value={draft.units}
            fault={faultOf("units")}
            onInput={(text) => set({ units: text })}
          />
        )}
        <Field
          kind="number"
          label={`Price${lot.units > 1 ? " for all of them" : ""}${inCurrency(auction)}`}
          value={draft.price}
          fault={faultOf("price")}
          onInput={(text) => set({ price: text })}
        />
      </div>
      <Notice tone="error">{action.fault}</Notice>
      <div class="row">
        <Button look="primary" disabled={action.busy}>
          Note the sale
        </Button>
        <Button look="quiet" onClick={onDone}>
          Leave it
        </Button>
      </div>
    </Form>
  );
}

export function Leftovers(props: ResultProps): JSX.Element | null {
  const { auction, view, hosting } = props;
  const [leftovers, setLeftovers] = useState<Leftover[]>([]);
  const [selling, setSelling] = useState<string>();
  const action = useAction();
  const moves = view.ledger?.filter(({ posting: { kind } }) => kind !== "paid" && kind !== "collected").length;
  useEffect(() => {
    action.run(async () => setLeftovers((await hosting.send<{ leftovers: Leftover[] }>("GET", "/accounts")).leftovers));
  }, [moves]);
  const [searchBox, found] = useLotSearch(leftovers.map((lot) => ({ ...lot, name: lot.item })));
  const [shown, more] = useSomeOf(found, 20);
  const shownAs = (amount: number): string => money(amount, auction.currency);
  const reserves = new Map(auction.items.map(({ name, reserve }) => [name, reserve]));
  return (
    <Card title="Left over">
      <Notice tone="error">{action.fault}</Notice>
      {leftovers.length === 0 && !action.busy && !action.fault && <p class="empty">Every lot has an owner.</p>}
      {searchBox}
      <ul class="rows" hidden={shown.length === 0}>
        {shown.map((lot) => {
          const bids = lot.bidders.map(({ name, amount }) => (amount === null ? name : `${name} (${shownAs(amount)})`));
          const reserve = reserves.get(lot.item);
          return (
            <li key={lot.item}>
              <strong>{timesName(lot.item, lot.units)}</strong>
              <Button look="quiet" label={`Sell by hand: ${lot.item}`} onClick={() => setSelling(lot.item)}>
                Sell by hand
              </Button>
              <span class="whole muted small">
                {reserve ? `Reserve ${shownAs(reserve)}. ` : ""}
                {bids.length > 0 ? `Bid on by ${listOf(bids, 10)}.` : "Nobody else bid on it."}
              </span>
              {selling === lot.item && <SaleByHand {...props} lot={lot} onDone={() => setSelling(undefined)} />}
            </li>
          );
        })}
      </ul>
      {more}
    </Card>
  );
}
