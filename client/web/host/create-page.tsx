import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { explainComplements } from "../../../shared/explain.js";
import { complementNames, loadValuations } from "../../../shared/files/market.js";
import type { Created } from "../../../shared/protocol/http.js";
import type { Market } from "../../../shared/protocol/market.js";
import { amount, count, listOf, timesName } from "../../../shared/text.js";
import { usefulUnits } from "../../../shared/valuations/valuation.js";
import { api, sentence, useAction } from "../common/api.js";
import { Button, Field, Form, Toggle } from "../common/controls.js";
import { Card, Notice, Page, Pill, Scroll } from "../common/layout.js";
import { extentOfSale } from "../common/lots.js";
import { keep } from "../common/storage.js";
import { type Keys, keysKey, operatorToken } from "./keys.js";
import { type LotEdits, LotTable, readLots } from "./lot-table.js";
import { draftOf, RulesFields, readRules } from "./rules-form.js";
import { type Source, SourceCard } from "./source.js";

const MOST_PREVIEWED = 100;

/** Shows enough of each valuation for a misread file to stand out. */
function BidderPreview({ market, dealValues }: { market: Market; dealValues: boolean }): JSX.Element {
  const valuations = useMemo(
    () => loadValuations({ ...market, bidders: market.bidders.slice(0, MOST_PREVIEWED) }),
    [market],
  );
  if (valuations.length === 0)
    return <p class="empty">No bidders yet. You can invite people and add bots in the lobby.</p>;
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
  const [{ market: source }, setSource] = useState<Source>({});
  const [name, setName] = useState<string>();
  const [edits, setEdits] = useState<LotEdits>(new Map());
  const [dealValues, setDealValues] = useState(false);
  const [rules, setRules] = useState(draftOf);
  const action = useAction();

  const { items, faults: lotFaults } = readLots(source?.items ?? [], edits);
  // Valuations do not depend on reserves, so typing one does not load them all again.
  const market = useMemo(() => source && { ...source, items }, [source, items.map(({ quantity }) => quantity).join()]);
  const { complements, misfit } = useMemo(() => check(market), [market]);
  const title = name ?? market?.name ?? "";

  const create = async (): Promise<void> => {
    const { settings, faults } = readRules(rules);
    if (!market) throw new Error("say what is for sale first");
    if (!settings || lotFaults.size > 0)
      throw new Error(faults.size + lotFaults.size > 0 ? "mend the marked fields first" : "choose a mechanism first");
    if (misfit) throw new Error(misfit);
    const auction = { ...market, name: title.trim() || "Auction", items };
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
        <SourceCard onSource={setSource} />
        <Card title="2. Check it">
          <Field label="Name of the auction" placeholder="Auction" value={title} onInput={setName} />
          {!market && <p class="empty">The lots and bidders will appear here.</p>}
          {source && market && (
            <div class="columns">
              <div class="stack tight">
                <h3>{extentOfSale(items)}</h3>
                <p class="muted small">
                  A quantity is a number of identical units. Reserves are optional: a unit is sold only if someone
                  values it above its reserve.
                </p>
                <LotTable source={source.items} edits={edits} faults={lotFaults} onEdit={setEdits} />
              </div>
              <div class="stack tight">
                <h3>{count(market.bidders.length, "bidder")}</h3>
                {misfit ? (
                  <Notice tone="error">{misfit}</Notice>
                ) : (
                  <BidderPreview market={market} dealValues={dealValues} />
                )}
                {market.bidders.some(({ valuation }) => valuation) && (
                  <Toggle checked={dealValues} onChange={setDealValues}>
                    People take these seats, and are dealt these values
                  </Toggle>
                )}
              </div>
            </div>
          )}
        </Card>
        <Card title="3. Choose the rules">
          <RulesFields rules={rules} onChange={setRules} />
          <Notice tone="warning">{rules.mechanism && explainComplements(rules.mechanism, complements)[0]}</Notice>
        </Card>
        <Notice tone="error">{action.fault}</Notice>
        <div>
          <Button look="primary" disabled={action.busy}>
            Create the auction
          </Button>
        </div>
      </Form>
    </Page>
  );
}
