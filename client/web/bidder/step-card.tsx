import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { written } from "../../../shared/basics/locale.js";
import { amount, count, counted, listOf } from "../../../shared/basics/text.js";
import { bundleKey } from "../../../shared/bundles/bundles.js";
import { costOf, type Tier } from "../../../shared/bundles/tiers.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { Button, Countdown } from "../common/controls.js";
import { Card, Pill, Scroll, Stats } from "../common/layout.js";
import { LotPicker } from "../common/lot-picker.js";
import { type Picked, pickedOf, readPicked } from "../common/picked.js";
import type { StepTerms } from "./step-terms.js";
import type { SeatControl } from "./use-seat.js";
import { amountWords } from "./words.js";
import type { Step } from "./worker-messages.js";

interface StepProps {
  auction: Announcement;
  step: Step;
  terms: StepTerms;
  seat: SeatControl;
}

function namesOf({ nameOf }: StepTerms, bundle: readonly number[]): string {
  return listOf(counted(bundle.map(nameOf))) || "nothing";
}

function OtherBids({ terms, step }: StepProps): JSX.Element {
  return (
    <Scroll label="Further bids">
      <ul class="rows small">
        {step.others.map(({ items, value }) => (
          <li key={bundleKey(items)}>
            <span>{namesOf(terms, items)}</span>
            <span class="figure">{amount(value)}</span>
          </li>
        ))}
      </ul>
    </Scroll>
  );
}

/** "12.00 each, 15.00 beyond 3". */
function priceNote(price: number, supply: number, tiers: readonly Tier[]): string {
  const rises = tiers.map((tier) => `, ${amount(tier.price)} beyond ${written(tier.after)}`);
  return `${amount(price)}${supply > 1 ? " each" : ""}${rises.join("")}`;
}

export function StepCard(props: StepProps): JSX.Element {
  const { auction, step, terms, seat } = props;
  const [own, setOwn] = useState<Picked & { id: number }>();
  const picked = own?.id === step.id ? own : pickedOf(step.best?.items ?? []);
  const prices: number[] = [];
  for (const [at, { item }] of terms.lots.entries()) prices[item] = step.prices[at];
  const lots = terms.lots
    .filter(({ most }) => most > 0)
    .map((lot) => ({
      ...lot,
      note: priceNote(prices[lot.item], lot.supply, step.tiers?.filter(({ item }) => item === lot.item) ?? []),
    }));
  const { bundle: chosen } = readPicked(picked, lots);
  const key = chosen && bundleKey(chosen);
  const changed = key !== bundleKey(step.best?.items ?? []);
  const value = useMemo(() => terms.worth(chosen ?? []), [terms, key]);
  const price = costOf(chosen ?? [], prices, step.tiers);
  const figure = (number: number): string => (chosen ? amount(number) : "–");
  const words = amountWords(auction.settings);
  const clock = (
    <Pill tone="warning">{step.deadline === null ? "Paused" : <Countdown deadline={step.deadline} />}</Pill>
  );

  return (
    <Card title={`Round ${step.round}: your answer`} featured aside={clock}>
      <p role="status">
        {step.best ? (
          <>
            At these prices, your best choice is <strong>{namesOf(terms, step.best.items)}</strong>.
          </>
        ) : (
          `You are asked which other sets of lots would suit you almost as well. Approve to bid on the ${count(step.others.length, "set")} below. If you decline, the bidding takes more rounds.`
        )}
      </p>
      {step.best ? (
        <>
          <LotPicker
            label="The lots that you ask for"
            lots={lots}
            picked={picked}
            onChange={(news) => setOwn({ ...news, id: step.id })}
          />
          {terms.merged && (
            <p class="muted small">
              Lots joined by “or” are all the same to every bidder, so you only say how many of them you want.
            </p>
          )}
          <Stats
            figures={[
              [auction.k > 1 ? "Worth on average" : words.total, figure(value)],
              ["Trial price", figure(price)],
              [words.margin, figure(value - price)],
            ]}
          />
          {!changed && step.others.length > 0 && (
            <details>
              <summary>Also bids on {count(step.others.length, "next-best choice")}</summary>
              <OtherBids {...props} />
            </details>
          )}
        </>
      ) : (
        <OtherBids {...props} />
      )}
      <div class="row">
        <Button
          look="primary"
          disabled={!chosen}
          onClick={() => chosen && seat.decide(step.id, changed ? chosen : "approve")}
        >
          {changed ? "Send my choice" : "Approve"}
        </Button>
        {!step.best && <Button onClick={() => seat.decide(step.id, "decline")}>Decline</Button>}
        <Button onClick={() => seat.setStepMode(false)}>Answer the rest for me</Button>
      </div>
      <p class="muted small">
        An answer bids your full amount for these lots, and cannot be taken back. The trial price is not what you pay.
        {changed &&
          " It also says that nothing suits you better at these prices, and your later bids count only as far as they agree with that."}
      </p>
    </Card>
  );
}
