import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { amount, count, listOf, timesName } from "../../../shared/basics/text.js";
import { complementNames, loadValuations } from "../../../shared/files/market.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import type { Market } from "../../../shared/protocol/market.js";
import { isForReal, PURPOSE_RULES } from "../../../shared/protocol/purposes.js";
import type { Purpose } from "../../../shared/protocol/settings.js";
import { PURPOSES } from "../../../shared/protocol/settings.js";
import { usefulUnits } from "../../../shared/valuations/valuation.js";
import { explainComplements } from "../../../shared/words/explain.js";
import { sentence, useAction } from "../common/api.js";
import { Button, Choices, Form, Toggle } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice, Page, Pill, Scroll } from "../common/layout.js";
import { extentOfSale } from "../common/lots.js";
import { ClosingField } from "./closing-field.js";
import { create, useDetails } from "./creation.js";
import type { Source } from "./file-source.js";
import { LOT_SIDES } from "./lot-drafts.js";
import { LotTable } from "./lot-table.js";
import { type OrganiserDraft, OrganiserFields, readOrganiser } from "./organiser-fields.js";
import { checkRulesAdded, RuleBuilder } from "./rule-builder.js";
import type { Rules } from "./rules-form.js";
import { draftOf, forPurpose, RulesFields, readRules } from "./rules-form.js";
import { FIX_FIELDS, HeadingFields, ReserveWarning } from "./sale-fields.js";
import { SourceCard } from "./source.js";
import { CreateTender } from "./tender/create-tender.js";

const MOST_PREVIEWED = 100;

const TENDER = {
  value: "tender",
  title: "A tender",
  notes: ["You buy. Suppliers send sealed offers, and you award the cheapest combination under your rules."],
} as const;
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

function CreateSale({
  kinds,
  rules,
  setRules,
}: {
  kinds: JSX.Element;
  rules: Rules;
  setRules(rules: Rules): void;
}): JSX.Element {
  const [{ market: source, fault: unread }, setSource] = useState<Source>({});
  const details = useDetails(source, "sell");
  const { lots, items, lotFaults } = details;
  const { currency } = details.heading;
  const [dealing, setDealing] = useState(false);
  const [ownLimits, setLimits] = useState<AwardRule[]>();
  const [about, setAbout] = useState<OrganiserDraft>({});
  const { organiser } = readOrganiser(isForReal(rules) ? about : {});
  const [tried, setTried] = useState(false);
  const action = useAction();
  // Valuations do not depend on reserves, so typing one does not load them all again.
  const market = useMemo(() => source && { ...source, items }, [source, items.map(({ quantity }) => quantity).join()]);
  const { complements, misfit } = useMemo(() => check(market), [market]);
  const hasValues = Boolean(market?.bidders.some(({ valuation }) => valuation));
  const dealValues = dealing && hasValues;
  const { settings } = readRules(rules);
  const limits = (isForReal(rules) ? ownLimits : undefined) ?? source?.rules ?? [];
  const obstacle = market
    ? !settings || !organiser || details.misfilled
      ? FIX_FIELDS
      : misfit
    : (unread ?? "Say what is on offer first.");
  const submit = async (): Promise<void> => {
    setTried(true);
    checkRulesAdded();
    if (market && !obstacle)
      await create({ ...market, rules: limits.length > 0 ? limits : undefined }, details, {
        settings,
        dealValues,
        ...(isForReal(rules) && { organiser }),
      });
  };

  return (
    <Form onSubmit={() => action.run(submit)}>
      <Card title="1. What is it for?">
        {kinds}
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
        <HeadingFields details={details} noun="auction" />
        {isForReal(rules) && <OrganiserFields draft={about} onChange={setAbout} sells />}
        {!market && <p class="empty">The lots and bidders will appear here.</p>}
        {market && (
          <div class="columns">
            <div class="stack tight">
              <h3>{extentOfSale(items)}</h3>
              <p class="muted small">{LOT_SIDES.sell.terms} You can add photos on the next page.</p>
              <LotTable lots={lots} faults={lotFaults} currency={currency} onChange={details.setLot} />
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
        {market && isForReal(rules) && (
          <Fold title="Limit what people can win" open={limits.length > 0}>
            <RuleBuilder context={market} rules={limits} onChange={setLimits} />
          </Fold>
        )}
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
  );
}

export function CreatePage(): JSX.Element {
  const [rules, setRules] = useState(() => forPurpose(draftOf(), "live"));
  const [buying, setBuying] = useState(false);
  const choose = (kind: Purpose | "tender"): void => {
    setBuying(kind === "tender");
    if (kind !== "tender") setRules(forPurpose(rules, kind));
  };
  const kinds = (
    <Choices
      label="Kind of auction"
      value={buying ? "tender" : rules.purpose}
      options={[...PURPOSE_OPTIONS, TENDER]}
      onChange={choose}
    />
  );
  return (
    <Page title="New auction" aside={<a href="/">All auctions</a>}>
      {buying ? <CreateTender kinds={kinds} /> : <CreateSale kinds={kinds} rules={rules} setRules={setRules} />}
    </Page>
  );
}
