import type { ComponentChildren, JSX } from "preact";
import { counted, timesName } from "../../../shared/basics/text.js";
import { lotsOf } from "../../../shared/collection/accounts.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { asShown, money } from "../../../shared/money/money.js";
import type { Account } from "../../../shared/protocol/ledger.js";
import type { BidderResult } from "../../../shared/protocol/result.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { markedName } from "../../../shared/words/explain.js";
import { HowToPay } from "./how-to-pay.js";

type Line = [label: string, amount: number];

/** The parts of a payment, if they add up as they are shown: with no currency, they are rounded only for show. */
export function partsOf({ split }: Pick<BidderResult, "split">, owes: number, currency?: string): Line[] {
  const shown = (value: number): number => asShown(value, currency);
  if (!split || Math.abs(shown(split.reserves) + shown(split.others) - shown(owes)) > 1e-15 * owes) return [];
  return [
    ["Reserves (the seller’s lowest prices)", split.reserves],
    ["On top of the reserves", split.others],
  ];
}

function linesOf({ owes, voided, bought, paid }: Account, split: BidderResult["split"], currency?: string): Line[] {
  const parts = partsOf({ split }, owes, currency);
  const later = bought.map(({ item, units, price }): Line => [`${timesName(item, units)}, after the close`, price]);
  const whole: Line[] = owes > 0 && (later.length > 0 || paid > 0) ? [["In the auction", owes]] : [];
  return [
    ...(voided ? [] : parts.length > 0 ? parts : whole),
    ...later,
    ...(paid > 0 ? [["Paid", -paid] as Line] : []),
  ];
}

interface Props {
  auction: Announcement;
  account: Account;
  split: BidderResult["split"];
  children?: ComponentChildren;
}

/** It is handed to others, so it leaves out what the lots are worth to her. */
export function Slip({ auction, account, split, children }: Props): JSX.Element {
  const { currency, organiser } = auction;
  const { outstanding, voided } = account;
  const lots = counted(lotsOf(account));
  const line = ([label, amount]: Line, look: string): JSX.Element => (
    <div key={label} class={look}>
      <dt>{label}</dt>
      <dd class="figure">{money(amount, currency)}</dd>
    </div>
  );
  return (
    <article class="slip">
      <p class="muted small">{[auction.name, organiser?.name, organiser?.contact].filter(Boolean).join(" · ")}</p>
      <h2>{markedName(account)}</h2>
      <ul>
        {lots.map((lot) => (
          <li key={lot}>{lot}</li>
        ))}
        {lots.length === 0 && (
          <li>{voided ? "No lot: the win was voided" : "A place in the draw, which won no lot"}</li>
        )}
      </ul>
      {(rulesOf(auction.settings).charges || account.due > 0) && (
        <dl>
          {linesOf(account, split, currency).map((each) => line(each, "muted small"))}
          {line([outstanding < 0 ? "To get back" : "To pay", Math.abs(outstanding)], "due")}
        </dl>
      )}
      <HowToPay auction={auction} account={account} printed />
      {children}
    </article>
  );
}
