import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count } from "../../../../shared/basics/text.js";
import type { AwardRule } from "../../../../shared/protocol/award-rules.js";
import type { Market } from "../../../../shared/protocol/market.js";
import { PAYMENTS, type PaymentName } from "../../../../shared/protocol/settings.js";
import { TENDER_PAYMENTS } from "../../../../shared/words/tender.js";
import { useAction } from "../../common/api.js";
import { Button, Choices, Field, Form, Toggle } from "../../common/controls.js";
import { Fold } from "../../common/fold.js";
import { Card, Notice } from "../../common/layout.js";
import { TypedAmounts } from "../../common/typed-amounts.js";
import { ClosingField } from "../closing-field.js";
import { readClosingTime } from "../closing-time.js";
import { create, useDetails } from "../creation.js";
import { SourceNotices, useFileSource } from "../file-source.js";
import { LOT_SIDES } from "../lot-drafts.js";
import { LotTable } from "../lot-table.js";
import { type OrganiserDraft, OrganiserFields, readOrganiser } from "../organiser-fields.js";
import { checkRulesAdded, RuleBuilder } from "../rule-builder.js";
import { FIX_FIELDS, HeadingFields } from "../sale-fields.js";
import { withPeople } from "../typed-source.js";

const PAYMENT_OPTIONS = (["bid", ...PAYMENTS.filter((name) => name !== "bid")] as const).map((value) => ({
  value,
  title: TENDER_PAYMENTS[value].title,
  notes: [
    TENDER_PAYMENTS[value].does,
    ...(value === "bid"
      ? []
      : ["It needs a ceiling on every lot, and allows no handicap, scenario, minimum or cap on spend."]),
  ],
}));

const BLANK = {
  closesAt: "",
  payment: "bid" as PaymentName,
  review: true,
  showCeilings: false,
  gap: "",
  searchSeconds: "600",
  maxBid: "1000000000",
};

export function CreateTender({ kinds }: { kinds: JSX.Element }): JSX.Element {
  const [fileFields, file] = useFileSource(
    "It has the headings Item, Quantity and Ceiling. Quotes that came by mail go in a column for each supplier.",
    { side: "buy" },
  );
  const [people, setPeople] = useState("");
  const source = useMemo(() => withPeople(file, people), [file, people]);
  const details = useDetails(source.market, "buy");
  const [terms, setTerms] = useState(BLANK);
  const [own, setOwn] = useState<{ rules?: AwardRule[]; overbuy?: boolean }>({});
  const [handicaps, setHandicaps] = useState<ReadonlyMap<string, string>>(new Map());
  const [about, setAbout] = useState<OrganiserDraft>({});
  const { organiser } = readOrganiser(about);
  const [tried, setTried] = useState(false);
  const action = useAction();
  const set = (news: Partial<typeof BLANK>): void => setTerms({ ...terms, ...news });

  const amounts = new TypedAmounts();
  const handicapText = ({ name, handicap }: Market["bidders"][number]): string =>
    handicaps.get(name) ?? String(handicap ?? "");
  const bidders = (source.market?.bidders ?? []).map((bidder) => {
    const [, minus, figure] = /^\s*(?:([-−–])|\+)?(.*?)%?\s*$/.exec(handicapText(bidder)) ?? [];
    const handicap = (minus ? -1 : 1) * amounts.read(`handicap ${bidder.name}`, figure);
    amounts.insist(`handicap ${bidder.name}`, handicap > -100, "This must be above -100.");
    // A column with no prices is a supplier who has yet to answer.
    return { ...bidder, handicap: handicap || undefined, offer: bidder.offer?.bids.length ? bidder.offer : undefined };
  });
  const market = source.market && {
    ...source.market,
    ...own,
    items: details.items,
    currency: details.heading.currency || undefined,
    bidders,
  };
  const byMailOnly = bidders.length > 0 && bidders.every(({ offer }) => offer) && terms.closesAt === "";
  const { closesAt, fault: timeFault } = byMailOnly
    ? { closesAt: undefined, fault: undefined }
    : readClosingTime(terms.closesAt);
  const { payment, showCeilings } = terms;
  const [gap, searchSeconds, maxBid] = (["gap", "searchSeconds", "maxBid"] as const).map(
    (field) => amounts.read(field, terms[field].replace("%", "")) || undefined,
  );
  const review = terms.review && payment === "bid";
  const settings = {
    closesAt,
    payment,
    review,
    showCeilings,
    searchSeconds,
    maxBid,
    gap: gap && Number((gap / 100).toPrecision(12)),
  };
  const obstacle = market
    ? (details.misfilled || !organiser || timeFault || amounts.faults.size > 0) && FIX_FIELDS
    : (source.fault ?? "Give the sheet of lots first.");
  const submit = async (): Promise<void> => {
    setTried(true);
    checkRulesAdded();
    if (market && !obstacle) await create(market, details, { settings, organiser }, byMailOnly);
  };
  const number = (field: "gap" | "searchSeconds" | "maxBid", label: string, hint: string): JSX.Element => (
    <Field
      kind="number"
      label={label}
      hint={hint}
      value={terms[field]}
      fault={amounts.faults.get(field)}
      onInput={(text) => set({ [field]: text })}
    />
  );

  return (
    <Form onSubmit={() => action.run(submit)}>
      <Card title="1. What is it for?">{kinds}</Card>
      <Card title="2. What do you need?">
        {fileFields}
        <SourceNotices {...source} />
        <HeadingFields details={details} noun="tender" />
        <OrganiserFields draft={about} onChange={setAbout} sells={false} />
        {market && (
          <div class="stack tight">
            <h3>{count(market.items.length, "lot")}</h3>
            <p class="muted small">{LOT_SIDES.buy.terms}</p>
            <LotTable
              side="buy"
              lots={details.lots}
              faults={details.lotFaults}
              currency={market.currency}
              onChange={details.setLot}
            />
          </div>
        )}
      </Card>
      <Card title="3. From whom, and by when?">
        <div class="columns">
          <Field
            kind="lines"
            rows={4}
            label="Suppliers to invite, one to a line"
            placeholder="West Ltd <sales@example.org>"
            hint="Each gets a private link. None is told of the others."
            value={people}
            onInput={setPeople}
          />
          <ClosingField
            value={terms.closesAt}
            tried={tried && !byMailOnly}
            onInput={(text) => set({ closesAt: text })}
          />
        </div>
        <Notice>
          {byMailOnly &&
            "All these suppliers have quoted already. With no closing time, their quotes are compared at once."}
        </Notice>
        {bidders.length > 0 && (
          <Fold title="Handicaps">
            <p class="muted small">
              A handicap of 5 makes a supplier’s prices count 5% dearer, for quality or the cost of switching, and -5
              cheaper. Each is told only her own, and is paid her own price.
            </p>
            <div class="fields">
              {source.market?.bidders.map((bidder) => (
                <Field
                  key={bidder.name}
                  label={`Handicap of ${bidder.name}, in %`}
                  value={handicapText(bidder)}
                  fault={amounts.faults.get(`handicap ${bidder.name}`)}
                  onInput={(text) => setHandicaps(new Map(handicaps).set(bidder.name, text))}
                />
              ))}
            </div>
          </Fold>
        )}
      </Card>
      <Card title="4. The rules of the award">
        <p class="muted">
          The cheapest combination of offers that meets these rules wins. Suppliers do not see them, but you are held to
          them.
        </p>
        {market && (
          <RuleBuilder context={market} rules={market.rules ?? []} onChange={(rules) => setOwn({ ...own, rules })} />
        )}
        <div class="stack tight">
          {payment === "bid" && (
            <Toggle checked={review} onChange={(on) => set({ review: on })}>
              After the close, let me compare scenarios before I award
            </Toggle>
          )}
          <Toggle checked={showCeilings} onChange={(on) => set({ showCeilings: on })}>
            Show suppliers the ceilings
          </Toggle>
          <Toggle checked={market?.overbuy ?? false} onChange={(overbuy) => setOwn({ ...own, overbuy })}>
            I may take more than I need, if overlapping packages are cheaper
          </Toggle>
        </div>
        <Fold title="Payment and other settings" open={amounts.faults.has("gap") || amounts.faults.has("maxBid")}>
          <Choices
            label="What are winners paid?"
            value={payment}
            options={PAYMENT_OPTIONS}
            onChange={(chosen) => set({ payment: chosen })}
          />
          <div class="fields">
            {number(
              "searchSeconds",
              "Seconds for the search",
              "If the best award is not proven by then, you choose what happens.",
            )}
            {number(
              "gap",
              "Good enough, in %",
              "The search may stop this close to the best. Leave it empty to insist on the best.",
            )}
            {number("maxBid", "Largest offer", "The most that one supplier’s whole offer may come to.")}
          </div>
        </Fold>
      </Card>
      <Notice tone="error">{(tried && obstacle) || action.fault}</Notice>
      <div>
        <Button look="primary" disabled={action.busy}>
          {byMailOnly ? "Compare the quotes" : "Create the tender"}
        </Button>
      </div>
    </Form>
  );
}
