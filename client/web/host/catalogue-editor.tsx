import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, listOf } from "../../../shared/basics/text.js";
import type { StatedLot } from "../../../shared/files/source.js";
import type { EditRequest } from "../../../shared/protocol/http.js";
import { descriptionSchema } from "../../../shared/protocol/market.js";
import { useAction } from "../common/api.js";
import { Button, Form } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import { SourceNotices, useFileSource } from "./file-source.js";
import type { HostProps } from "./hosting.js";
import {
  draftOfLot,
  faultOfText,
  LOT_SIDES,
  type LotDraft,
  newLot,
  readLots,
  shrunkLots,
  withSheet,
} from "./lot-drafts.js";
import { LotTable } from "./lot-table.js";
import { AboutField, CurrencyField, FIX_FIELDS } from "./sale-fields.js";

export function CatalogueEditor({ auction, view, hosting, onDone }: HostProps & { onDone(): void }): JSX.Element {
  const [before] = useState(auction);
  const { side = "sell" } = before;
  const [lots, setLots] = useState<LotDraft[]>(() => before.items.map(draftOfLot));
  const [description, setDescription] = useState(before.description ?? "");
  const [currency, setCurrency] = useState(before.currency ?? "");
  const [sheetFields, sheet] = useFileSource(
    `Give it the headings Item, Description, Category, Quantity and ${LOT_SIDES[side].price}.`,
    before,
  );
  const [added, setAdded] = useState<readonly StatedLot[]>();
  const [tried, setTried] = useState(false);
  const action = useAction();
  const { items, faults } = useMemo(() => readLots(lots, side, currency), [lots, currency]);
  const waiting = sheet.stated === added ? undefined : sheet.stated;
  const revision = before.edits?.length ?? 0;
  const overtaken = (auction.edits?.length ?? 0) !== revision && !action.busy;

  const obstacle = [
    (faults.size > 0 || faultOfText(descriptionSchema, description)) && FIX_FIELDS,
    lots.length === 0 && "An auction needs at least one lot.",
    waiting && "The sheet is not in the list yet. Press “Put these in the list” first.",
  ].find(Boolean);

  const save = async (): Promise<void> => {
    setTried(true);
    if (obstacle) return;
    const hasBids = view.seats.some(({ player, ready }) => player !== "bot" && ready);
    const shrunk = shrunkLots(before.items, lots, items);
    const sameAmounts = hasBids && before.currency !== undefined && currency !== before.currency;
    const costs = [
      hasBids &&
        shrunk.length > 0 &&
        `You are taking out, or offering fewer of: ${listOf(shrunk)}. Bids that need them are dropped, packages and all.`,
      sameAmounts &&
        `People have bid in ${before.currency}, and nothing is converted: a bid of 100 ${before.currency} becomes 100${currency && ` ${currency}`}.`,
    ].filter(Boolean);
    if (costs.length > 0 && !confirm([...costs, "Save anyway?"].join("\n\n"))) return;
    await hosting.send("POST", "/lots", {
      revision,
      items: items.map((item, at) => ({ ...item, was: lots[at].origin?.name ?? null })),
      description: description.trim() ? description : null,
      currency: currency || null,
      sameAmounts,
    } satisfies EditRequest);
    onDone();
  };
  const addSheet = (): void => {
    setLots(withSheet(lots, waiting ?? []));
    setAdded(waiting);
  };

  return (
    <Card title="Edit the lots" featured>
      <Form onSubmit={() => action.run(save)}>
        <p class="muted small">
          {LOT_SIDES[side].terms}{" "}
          {side === "buy"
            ? "Once an offer has come, only descriptions can change."
            : "Bids follow a lot that you rename, and bidders are told on their pages of any change that touches their bids."}
        </p>
        <div class="columns">
          <AboutField value={description} onInput={setDescription} />
          <CurrencyField value={currency} onChange={setCurrency} />
        </div>
        <LotTable
          side={side}
          lots={lots}
          faults={faults}
          currency={currency}
          onChange={(lot, field, text) =>
            setLots(lots.map((each) => (each === lot ? { ...lot, [field]: text } : each)))
          }
          onRemove={(lot) => setLots(lots.filter((each) => each !== lot))}
        />
        <div>
          <Button onClick={() => setLots([...lots, newLot(lots)])}>Add a lot</Button>
        </div>
        <details>
          <summary>Add or update lots from a sheet</summary>
          <div class="stack">
            {sheetFields}
            <SourceNotices {...sheet} />
            {waiting && (
              <>
                <p>
                  The sheet has {count(waiting.length, "lot")}: {listOf(waiting.map(({ name }) => name))}. A lot that is
                  here already takes the sheet’s entries. An empty cell changes nothing.
                </p>
                <div>
                  <Button onClick={addSheet}>Put these in the list</Button>
                </div>
              </>
            )}
          </div>
        </details>
        <Notice tone="warning">
          {overtaken && "The lots were edited somewhere else meanwhile. Discard these changes, and edit them again."}
        </Notice>
        <Notice tone="error">{(tried && obstacle) || action.fault}</Notice>
        <div class="row">
          <Button look="primary" disabled={action.busy || overtaken}>
            Save the lots
          </Button>
          <Button look="quiet" onClick={onDone}>
            Discard the changes
          </Button>
        </div>
      </Form>
    </Card>
  );
}
