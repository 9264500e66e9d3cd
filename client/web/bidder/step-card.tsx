import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { bundleKey, sum } from "../../../shared/bundles.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { amount, count, listOf } from "../../../shared/text.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { Button, Countdown, LotPicker } from "../common/controls.js";
import { Card, Pill, Scroll, Stats } from "../common/layout.js";
import type { SeatControl } from "./use-seat.js";
import type { Step } from "./worker-messages.js";

interface StepProps {
  auction: Announcement;
  step: Step;
  /** The items that the step's prices are for. */
  priced: readonly number[];
  valuation: ValuationSpec;
  seat: SeatControl;
}

export function namesOf({ items }: Announcement, bundle: readonly number[]): string {
  return listOf(bundle.map((item) => items[item].name)) || "nothing";
}

function OtherBids({ auction, step }: StepProps): JSX.Element {
  return (
    <Scroll label="Further bids">
      <ul class="rows small">
        {step.others.map(({ items, value }) => (
          <li key={bundleKey(items)}>
            <span>{namesOf(auction, items)}</span>
            <span class="figure">{amount(value)}</span>
          </li>
        ))}
      </ul>
    </Scroll>
  );
}

export function StepCard(props: StepProps): JSX.Element {
  const { auction, step, priced, valuation, seat } = props;
  const [picked, setPicked] = useState<{ id: number; items: number[] }>();
  const worth = useMemo(
    () => new ValuationLoader(auction.items).load(valuation).thinned(1 / auction.k),
    [auction, valuation],
  );
  const chosen = picked?.id === step.id ? picked.items : (step.best?.items ?? []);
  const changed = bundleKey(chosen) !== bundleKey(step.best?.items ?? []);
  const [value, price] = [worth.value(chosen), sum(chosen.map((item) => step.prices[priced.indexOf(item)]))];
  const clock = (
    <Pill tone="warning">{step.deadline === null ? "Paused" : <Countdown deadline={step.deadline} />}</Pill>
  );

  return (
    <Card title={`Round ${step.round}: your answer`} featured aside={clock}>
      <p role="status">
        {step.best ? (
          <>
            At these prices, your best choice is <strong>{namesOf(auction, step.best.items)}</strong>.
          </>
        ) : (
          `The auctioneer asks which bundles come close to your best. You have ${step.others.length}; declining means more rounds.`
        )}
      </p>
      {step.best ? (
        <>
          <LotPicker
            label="The lots that you ask for"
            lots={priced.map((item, at) => ({ item, name: auction.items[item].name, note: amount(step.prices[at]) }))}
            chosen={chosen}
            onChange={(items) => setPicked({ id: step.id, items })}
          />
          <Stats
            figures={[
              [auction.k > 1 ? "Worth on average" : "Worth to you", amount(value)],
              ["Price", amount(price)],
              ["Your gain", amount(value - price)],
            ]}
          />
          {!changed && step.others.length > 0 && (
            <details>
              <summary>Also bids on {count(step.others.length, "runner-up", "runners-up")}</summary>
              <OtherBids {...props} />
            </details>
          )}
        </>
      ) : (
        <OtherBids {...props} />
      )}
      <div class="row">
        <Button look="primary" onClick={() => seat.decide(step.id, changed ? chosen : "approve")}>
          {changed ? "Send my choice" : "Approve"}
        </Button>
        {!step.best && <Button onClick={() => seat.decide(step.id, "decline")}>Decline</Button>}
        <Button onClick={() => seat.setStepMode(false)}>Answer the rest for me</Button>
      </div>
      <p class="muted small">An answer is a bid, and cannot be taken back.</p>
    </Card>
  );
}
