import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { amount, count, listOf, timesName } from "../../../shared/basics/text.js";
import { nameSchema } from "../../../shared/basics/validation.js";
import { complementNames, loadValuations } from "../../../shared/files/market.js";
import type { Created } from "../../../shared/protocol/http.js";
import { descriptionSchema, type Market } from "../../../shared/protocol/market.js";
import { isForReal, PURPOSE_RULES } from "../../../shared/protocol/purposes.js";
import { PURPOSES } from "../../../shared/protocol/settings.js";
import { usefulUnits } from "../../../shared/valuations/valuation.js";
import { explainComplements } from "../../../shared/words/explain.js";
import { api, sentence, useAction } from "../common/api.js";
import { Button, Choices, Field, Form, Toggle } from "../common/controls.js";
import { Card, Notice, Page, Pill, Scroll } from "../common/layout.js";
import { extentOfSale } from "../common/lots.js";
import { keep } from "../common/storage.js";
import { ClosingField } from "./closing-field.js";
import type { Source } from "./file-source.js";
import { type Keys, keysKey, operatorToken } from "./keys.js";
import { draftOfLot, faultOfText, type LotDraft, readLots } from "./lot-drafts.js";
import { LotTable } from "./lot-table.js";
import { draftOf, forPurpose, RulesFields, readRules } from "./rules-form.js";
import { AboutField, CurrencyField, FIX_FIELDS, LOT_TERMS, ReserveWarning } from "./sale-fields.js";
import { SourceCard } from "./source.js";

const MOST_PREVIEWED = 100;

const PURPOSE_OPTIONS = PURPOSES.map((value) => ({
  value,
  title: PURPOSE_RULES[value].title,
  notes: [PURPOSE_RULES[value].does],
}));

/** Shows enough of each valuation for a misread file to stand out. */
function BidderPreview({ market, dealValues }: { market: Market; dealValues: boolean }): JSX.Element {
  const valuations = useMemo(
    () => loadValuations({ ...market, bidders: market.bidders.slice(0, MOST_PREVIEWED) }),
    [market],
  );
  if (valuations.length === 0) return <p class="empty">No bidders yet. You can invite people on the next page.</p>;
  return (
    <Scroll label="Bidders">
      <ul class="rows">
        {valuations.map((valuation, seat) => (
          <li key={market.bidders[seat].name}>
            <strong>{market.bidders[seat].name}</strong>
            <Pill>{valuation && !dealValues ? "Bot" : "Gets a link"}</Pill>
            {valuation && (
              <span class="whole muted small">
                Wants{" "}
                {listOf(
                  valuation.items.map((item) => timesName(market.items[item].name, valuation.units(item))),
                  4,
                ) || "nothing"}
                ; all together worth {amount(valuation.value(usefulUnits(valuation)))}
              </span>
            )}
          </li>
        ))}
      </ul>
    </Scroll>
  );
}

/** A quantity typed here may be less than a bidder in the file asks for. */
function check(market: Market | undefined): { complements: string[]; misfit?: string } {
  try {
    return { complements: market ? complementNames(market) : [] };
  } catch (error) {
    return { complements: [], misfit: sentence(error) };
  }
}

export function CreatePage(): JSX.Element {
  const [rules, setRules] = useState(() => forPurpose(draftOf(), "live"));
  const [{ market: source, fault: unread }, setSource] = useState<Source>({});
  // What the host has typed over the source: for the whole, and by the name of the lot.
  const [own, setOwn] = useState<Pick<Market, "name" | "description" | "currency">>({});
  const [edits, setEdits] = useState<ReadonlyMap<string, Partial<LotDraft>>>(new Map());
  const [dealing, setDealing] = useState(false);
  const [tried, setTried] = useState(false);
  const action = useAction();

  const lots = useMemo(
    () => (source?.items ?? []).map((item, at) => ({ ...draftOfLot(item, at), ...edits.get(item.name) })),
    [source, edits],
  );
  const { items, faults: lotFaults } = useMemo(() => readLots(lots), [lots]);
  // Valuations do not depend on reserves, so typing one does not load them all again.
  const market = useMemo(() => source && { ...source, items }, [source, items.map(({ quantity }) => quantity).join()]);
  const { complements, misfit } = useMemo(() => check(market), [market]);
  const { name = "", description = "", currency = "" } = { ...source, ...own };
  const nameFault = name.trim() ? faultOfText(nameSchema, name) : undefined;
  const hasValues = Boolean(market?.bidders.some(({ valuation }) => valuation));
  const dealValues = dealing && hasValues;

  const { settings } = readRules(rules);
  const misfilled = !settings || lotFaults.size > 0 || nameFault || faultOfText(descriptionSchema, description);
  const obstacle = market ? (misfilled ? FIX_FIELDS : misfit) : (unread ?? "Say what is on offer first.");

  const create = async (): Promise<void> => {
    setTried(true);
    if (obstacle) return;
    const auction = {
      ...market,
      name: name.trim() || "Auction",
      description: description.trim() || undefined,
      currency: currency || undefined,
      items,
    };
    const { id, tokens, seats } = await api<Created>(operatorToken(), "POST", "/auctions", {
      auction,
      settings,
      dealValues,
    });
    keep(keysKey(id), {
      ...tokens,
      seats: Object.fromEntries(seats.map((seat) => [seat.id, seat.token])),
    } satisfies Keys);
    location.assign(`/host/${id}#${tokens.host}`);
  };

  return (
    <Page title="New auction" aside={<a href="/">All auctions</a>}>
      <Form onSubmit={() => action.run(create)}>
        <Card title="1. What is it for?">
          <Choices
            label="Kind of auction"
            value={rules.purpose}
            options={PURPOSE_OPTIONS}
            onChange={(purpose) => setRules(forPurpose(rules, purpose))}
          />
          {isForReal(rules) && (
            <div class="columns sparse">
              <ClosingField
                value={rules.closesAt}
                tried={tried}
                onInput={(closesAt) => setRules({ ...rules, closesAt })}
              />
            </div>
          )}
        </Card>
        <SourceCard forReal={isForReal(rules)} onSource={setSource} />
        <Card title="3. Fill in the details">
          <div class="columns">
            <Field
              label="Name of the auction"
              placeholder="Auction"
              value={name}
              fault={nameFault}
              onInput={(text) => setOwn({ ...own, name: text })}
            />
            <CurrencyField value={currency} onChange={(code) => setOwn({ ...own, currency: code })} />
          </div>
          <AboutField value={description} onInput={(text) => setOwn({ ...own, description: text })} />
          {!market && <p class="empty">The lots and bidders will appear here.</p>}
          {market && (
            <div class="columns">
              <div class="stack tight">
                <h3>{extentOfSale(items)}</h3>
                <p class="muted small">{LOT_TERMS} You can add photos on the next page.</p>
                <LotTable
                  lots={lots}
                  faults={lotFaults}
                  currency={currency}
                  onChange={(lot, field, text) =>
                    setEdits(new Map(edits).set(lot.name, { ...edits.get(lot.name), [field]: text }))
                  }
                />
              </div>
              <div class="stack tight">
                <h3>{count(market.bidders.length, "bidder")}</h3>
                {misfit ? (
                  <Notice tone="error">{misfit}</Notice>
                ) : (
                  <BidderPreview market={market} dealValues={dealValues} />
                )}
                {hasValues && (
                  <>
                    <p class="muted small">
                      A bot is a computer player. It bids by these values, and the result marks it as a bot.
                    </p>
                    <Toggle checked={dealing} onChange={setDealing}>
                      People take these seats, and are dealt these values
                    </Toggle>
                  </>
                )}
              </div>
            </div>
          )}
        </Card>
        <Card title="4. The rules">
          <RulesFields rules={rules} fixed={rules.purpose !== "live"} onChange={setRules} />
          <Notice tone="warning">{explainComplements(rules.mechanism, complements)[0]}</Notice>
          <ReserveWarning items={items} currency={currency || undefined} settings={rules} />
        </Card>
        <Notice tone="error">{(tried && obstacle) || action.fault}</Notice>
        <div>
          <Button look="primary" disabled={action.busy}>
            Create the auction
          </Button>
        </div>
      </Form>
    </Page>
  );
}
