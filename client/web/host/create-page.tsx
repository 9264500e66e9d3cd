import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { explainComplements } from "../../../shared/explain.js";
import { complementNames, loadValuations } from "../../../shared/files/market.js";
import type { Created } from "../../../shared/protocol/http.js";
import type { Market } from "../../../shared/protocol/market.js";
import { amount, count, listOf } from "../../../shared/text.js";
import { usefulUnits } from "../../../shared/valuations/valuation.js";
import { api, useAction } from "../common/api.js";
import { Button, Field, Form, Toggle } from "../common/controls.js";
import { Card, Notice, Page, Pill, Scroll } from "../common/layout.js";
import { keep } from "../common/storage.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";
import { type Keys, keysKey, operatorToken } from "./keys.js";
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
                  valuation.items.map((item) => market.items[item].name),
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

export function CreatePage(): JSX.Element {
  const [{ market }, setSource] = useState<Source>({});
  const [name, setName] = useState<string>();
  const [reserves, setReserves] = useState(new Map<string, string>());
  const [dealValues, setDealValues] = useState(false);
  const [rules, setRules] = useState(draftOf);
  const action = useAction();

  const amounts = new TypedAmounts();
  const reserveText = (item: Market["items"][number]): string => reserves.get(item.name) ?? typed(item.reserve);
  const items = market?.items.map((item) => ({ name: item.name, reserve: amounts.read(item.name, reserveText(item)) }));
  const complements = useMemo(() => (market ? complementNames(market) : []), [market]);
  const title = name ?? market?.name ?? "";

  const create = async (): Promise<void> => {
    const { settings, faults } = readRules(rules);
    if (!market) throw new Error("say what is for sale first");
    if (!settings || amounts.faults.size > 0)
      throw new Error(
        faults.size + amounts.faults.size > 0 ? "mend the marked fields first" : "choose a mechanism first",
      );
    const auction = { name: title.trim() || "Auction", items, bidders: market.bidders };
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
          {market && (
            <div class="columns">
              <div class="stack tight">
                <h3>{count(market.items.length, "lot")}</h3>
                <p class="muted small">
                  Reserves are optional. A lot is sold only if someone values it above its reserve.
                </p>
                <div class="scroll stack tight">
                  {market.items.map((item) => (
                    <Field
                      key={item.name}
                      kind="amount"
                      label={item.name}
                      placeholder="0"
                      value={reserveText(item)}
                      fault={amounts.faults.get(item.name)}
                      onInput={(text) => setReserves(new Map(reserves).set(item.name, text))}
                    />
                  ))}
                </div>
              </div>
              <div class="stack tight">
                <h3>{count(market.bidders.length, "bidder")}</h3>
                <BidderPreview market={market} dealValues={dealValues} />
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
