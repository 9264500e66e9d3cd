import type { JSX } from "preact";
import { counted, joined } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { figure, money, owesOf, totalShown } from "../../../shared/money/money.js";
import { paymentTermsOf } from "../../../shared/payments/registry.js";
import { unitCount } from "../../../shared/protocol/market.js";
import type { AuctionResult, BidderResult } from "../../../shared/protocol/result.js";
import { explainAlternative, markedName, resultWarnings, VALUE_CREATED } from "../../../shared/words/explain.js";
import { Button } from "../common/controls.js";
import { Card, Notice, Stats } from "../common/layout.js";
import { partsOf } from "../common/slip.js";
import { useSomeOf } from "../common/some-of.js";
import { UnsoldCard } from "../common/unsold.js";
import { isBilled, withCurrency } from "./billing.js";
import { WelfareChart } from "./chart.js";
import type { ResultProps } from "./hosting.js";

const LOSSES: Record<NonNullable<BidderResult["lost"]>, string> = {
  outbid: "outbid",
  "under-reserve": "no bid was above the reserve",
  "no-bids": "no bids were received",
};

function lotsOrWhyNone({ items, lost, share, frozen, noShow }: BidderResult, { gap, aborted }: AuctionResult): string {
  if (items.length > 0) return joined(counted(items));
  if (aborted) return "Nothing";
  if (!lost) return share > 0 ? "Nothing: no luck in the draw" : "Nothing";
  if (!noShow && frozen.some(({ stage }) => stage === "bidding")) return "Nothing: dropped out during the bidding";
  return `Nothing: ${gap && lost === "outbid" ? "not among the winning bids that were found" : LOSSES[lost]}`;
}

function figuresOf({ auction, result }: ResultProps): [string, string][] {
  const units = unitCount(auction.items);
  const { words, charges, efficient } = rulesOf(result);
  const { currency, bound, gap } = result;
  const offers = paymentTermsOf(result).amounts === "offers";
  const figures: [string, string][] = [
    [
      `${units > auction.items.length ? "Units" : "Lots"} handed over`,
      `${(units - result.unsold.length).toLocaleString("en")} of ${units.toLocaleString("en")}`,
    ],
  ];
  if (charges) figures.push(["Owed in all", totalShown(result)]);
  figures.push([
    offers ? "Winning offers (after taking off reserves)" : VALUE_CREATED,
    money(result.welfare, currency),
  ]);
  if (!efficient) figures.push([words.objective, money(result.objective, currency)]);
  if (gap && bound !== undefined) figures.push(["A longer search could reach at most", money(bound, currency)]);
  return figures;
}

function BidderTable({ result }: ResultProps): JSX.Element {
  const { charges } = rulesOf(result);
  const { currency } = result;
  // All who owe are shown, so that the total is the sum of what stands above it.
  const billed = (bidder: BidderResult): boolean => isBilled(bidder, result);
  const sorted = result.bidders.toSorted((a, b) => Number(billed(b)) - Number(billed(a)));
  const [shown, more] = useSomeOf(sorted, 40, billed);
  return (
    <>
      <table aria-label="Lots and payments by bidder">
        <thead>
          <tr>
            <th scope="col">Bidder and lots</th>
            <th scope="col" class="figure">
              {charges ? "Their bid" : withCurrency("Worth to them", currency)}
            </th>
            {charges && (
              <th scope="col" class="figure">
                {withCurrency("Owes", currency)}
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {shown.map((bidder) => (
            <tr key={bidder.name}>
              <td colSpan={bidder.items.length > 0 ? 1 : 2}>
                <strong>{markedName(bidder)}</strong>
                <div class="muted small">{lotsOrWhyNone(bidder, result)}</div>
              </td>
              {bidder.items.length > 0 && (
                <td class="figure">{bidder.value === null ? "Not stated" : figure(bidder.value, currency)}</td>
              )}
              {charges && (
                <td class={billed(bidder) ? "figure due" : "figure muted"}>
                  {figure(owesOf(bidder, result), currency)}
                </td>
              )}
            </tr>
          ))}
        </tbody>
        {charges && (
          <tfoot>
            <tr>
              <th scope="row">Total</th>
              <td class="figure" colSpan={2}>
                {totalShown(result)}
              </td>
            </tr>
          </tfoot>
        )}
      </table>
      {more}
    </>
  );
}

/** Where each winner's payment comes from, as far as the result says. */
function Reasons({ result }: ResultProps): JSX.Element | null {
  const shown = (value: number): string => money(value, result.currency);
  const marked = new Map(result.bidders.map((bidder) => [bidder.name, markedName(bidder)]));
  const alternatives = new Map(result.alternatives?.map((each) => [each.winner, each]));
  const reasonsOf = (bidder: BidderResult): string[] => {
    const parts = partsOf(bidder, owesOf(bidder, result), result.currency).map(([, amount]) => shown(amount));
    const [least, most] = bidder.paymentRange?.map(shown) ?? [];
    const alternative = alternatives.get(bidder.name);
    const takers = alternative?.takers.map((taker) => ({ ...taker, name: marked.get(taker.name) ?? taker.name })) ?? [];
    return [
      parts.length > 0 ? `${parts[0]} in reserves, and ${parts[1]} for what the others gave up.` : [],
      alternative ? explainAlternative({ ...alternative, winner: markedName(bidder), takers }) : [],
      least
        ? `A finished search would charge ${least === most ? least : `between ${least} and ${most}`} for these lots.`
        : [],
    ].flat();
  };
  const winners = result.bidders
    .map((bidder) => ({ bidder, reasons: reasonsOf(bidder) }))
    .filter(({ reasons }) => reasons.length > 0);
  const [some, more] = useSomeOf(winners, 12);
  if (winners.length === 0) return null;
  return (
    <Card title="Behind each win">
      <p class="muted small">
        For you alone: it tells of other people’s bids.
        {result.gap !== undefined && " It rests on what the search had found when it stopped."}
      </p>
      <ul class="rows">
        {some.map(({ bidder, reasons }) => (
          <li key={bidder.name}>
            <strong>{markedName(bidder)}</strong>
            <span class="figure">{shown(owesOf(bidder, result))}</span>
            <span class="whole small">{reasons.join(" ")}</span>
          </li>
        ))}
      </ul>
      {more}
    </Card>
  );
}

export function Result(props: ResultProps): JSX.Element {
  const { auction, view, hosting, result } = props;
  const { explainOutcome, charges } = rulesOf(result);
  const [warnings, moreWarnings] = useSomeOf(resultWarnings(result), 4);
  const notices = (
    <>
      {" "}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {moreWarnings}
    </>
  );
  const dealt = view.seats.some((seat) => seat.dealt);
  const amended = view.ledger?.some(({ posting: { kind } }) => kind === "voided" || kind === "sold");
  const download = (path: string, name: string, kind: string) => (): void =>
    hosting.download(path, `${name}-${auction.id}.${kind}`);
  return (
    <>
      <Card title="Who gets what" featured>
        <Stats figures={figuresOf(props)} />
        <p>
          {explainOutcome(result)} {view.lottery?.length ? "The projector plays the draw, lot by lot." : ""}
        </p>
        {result.aborted && notices}
        <Notice tone="warning">
          {amended &&
            "This is the result as it was audited. The list, the slips and the page for collecting also have your later entries."}
        </Notice>
        <BidderTable {...props} />
        {!result.aborted && notices}
        <div class="row">
          {dealt && (
            <a class="button primary" href="?view=debrief">
              Debrief the class
            </a>
          )}
          <a class={dealt ? "button" : "button primary"} href="?view=collect">
            {charges ? "Collect the payments" : "Hand out the lots"}
          </a>
          <a class="button" href="?view=list">
            List to print
          </a>
          <a class="button" href="?view=slips">
            Slips to print
          </a>
          {charges && <Button onClick={download("/owes.csv", "owes", "csv")}>Download who owes what</Button>}
        </div>
      </Card>
      <div class="columns">
        <div class="stack">
          <Reasons {...props} />
          <UnsoldCard items={auction.items} unsold={result.unsold} />
        </div>
        <Card title="For the record">
          {!auction.settings.sealed && <WelfareChart history={view.history} />}
          <div class="row">
            <Button onClick={download("/result.csv", "result", "csv")}>Download CSV</Button>
            <Button onClick={download("/transcript", "transcript", "json")}>Download transcript</Button>
          </div>
          <p class="muted small">
            The CSV has every bidder’s result in full. The transcript holds everyone’s bids, and lets anyone check the
            result with the command <code>lotwise verify</code>.
          </p>
        </Card>
      </div>
    </>
  );
}
