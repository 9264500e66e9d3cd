import type { JSX } from "preact";
import { count, listOf } from "../../../../shared/basics/text.js";
import { exactSum } from "../../../../shared/money/decimal.js";
import { figure, money } from "../../../../shared/money/money.js";
import type { Proposal, Quotes, TenderResult } from "../../../../shared/protocol/tender-result.js";
import type { Announcement } from "../../../../shared/protocol/views.js";
import { type Comparison, outlayOf } from "../../../../shared/tenders/comparison.js";
import { explainOptimality, unitsInWords } from "../../../../shared/words/tender.js";
import { Notice, Stats } from "../../common/layout.js";
import { withCurrency } from "../billing.js";

interface Props {
  auction: Announcement;
  bidders: Quotes["bidders"];
  comparison: Comparison;
  award: Proposal | TenderResult;
}

/** Who supplies what, and how that compares with not combining the offers. */
export function Award({
  auction: { items, currency },
  bidders,
  comparison: { singles, ceilings },
  award,
}: Props): JSX.Element {
  const outlay = outlayOf(award, items);
  const against = (title: string, other?: number): [string, JSX.Element][] => {
    if (other === undefined) return [];
    const saved = exactSum([other, -outlay]);
    const verdict =
      saved === 0 ? "the same" : `this award is ${figure(Math.abs(saved), currency)} ${saved > 0 ? "less" : "more"}`;
    return [
      [
        title,
        <>
          {money(other, currency)}
          <div class="remark">{verdict}</div>
        </>,
      ],
    ];
  };
  const amountOf = (each: (typeof award.bidders)[number]): number => ("due" in each ? each.due : each.price);
  const winners = award.bidders.filter(({ bids }) => bids.length > 0);
  const unbought = unitsInWords(award.unbought, 20);
  const remarks = [
    explainOptimality(award, currency),
    bidders.some(({ handicap }) => handicap) && `With the handicaps, it counts as ${money(award.cost ?? 0, currency)}.`,
    "lacking" in singles
      ? `Nobody quotes on its own for all of ${listOf(singles.lacking, 4)}, so there is no total of single quotes.`
      : `The single quotes heed no rules or handicaps${singles.allowed ? "" : ", and together pass a supplier’s own limits"}.`,
  ];
  return (
    <>
      <Stats
        figures={[
          [
            unbought ? "This award, with what is not bought" : "This award",
            <>
              {money(outlay, currency)}
              <div class="remark">{count(winners.length, "supplier")}</div>
            </>,
          ],
          ...against("Each lot from its cheapest quote", "total" in singles ? singles.total : undefined),
          ...against("Every lot at its ceiling", ceilings),
        ]}
      />
      <table aria-label="The award by supplier">
        <thead>
          <tr>
            <th scope="col">Supplier and lots</th>
            <th scope="col" class="figure">
              {withCurrency("Paid", currency)}
            </th>
          </tr>
        </thead>
        <tbody>
          {winners.map((winner) => (
            <tr key={winner.name}>
              <td>
                <strong>{winner.name}</strong>
                <div class="muted small">{unitsInWords(winner.award, 30)}</div>
              </td>
              <td class="figure due">{figure(amountOf(winner), currency)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">Total</th>
            <td class="figure">{money(exactSum(winners.map(amountOf)), currency)}</td>
          </tr>
        </tfoot>
      </table>
      <Notice tone="warning">{unbought && `Not bought, and counted at the ceiling: ${unbought}.`}</Notice>
      <p class="muted small">{remarks.filter(Boolean).join(" ")}</p>
    </>
  );
}
