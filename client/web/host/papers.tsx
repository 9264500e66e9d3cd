import type { ComponentChildren, JSX } from "preact";
import { counted, joined } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { figure, money, owesOf, totalShown } from "../../../shared/money/money.js";
import type { AuctionResult, BidderResult } from "../../../shared/protocol/result.js";
import { markedName } from "../../../shared/words/explain.js";
import { Button } from "../common/controls.js";
import { Card } from "../common/layout.js";
import { isBilled, partsOf, withCurrency } from "./billing.js";
import type { ResultProps } from "./hosting.js";

// What is printed goes to other people, so it holds no amounts but what is owed.

function billed(result: AuctionResult): BidderResult[] {
  return result.bidders.filter((bidder) => isBilled(bidder, result)).sort((a, b) => a.name.localeCompare(b.name));
}

export function PrintBar({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <div class="row unprinted">
      <Button look="primary" onClick={() => print()}>
        Print
      </Button>
      <span class="muted small">{children}</span>
    </div>
  );
}

export function OwesList({ result }: ResultProps): JSX.Element {
  const { charges } = rulesOf(result);
  const title = charges ? "Who owes what" : "Who gets what";
  return (
    <>
      <PrintBar>In order of name, with a box to tick.</PrintBar>
      <Card title={title}>
        <table aria-label={title}>
          <thead>
            <tr>
              <th scope="col">Name and lots</th>
              {charges && (
                <th scope="col" class="figure">
                  {withCurrency("Owes", result.currency)}
                </th>
              )}
              <th scope="col" class="figure">
                {charges ? "Paid" : "Taken"}
              </th>
            </tr>
          </thead>
          <tbody>
            {billed(result).map((bidder) => (
              <tr key={bidder.name}>
                <td>
                  <strong>{markedName(bidder)}</strong>
                  <div>{joined(counted(bidder.items)) || "No lot"}</div>
                </td>
                {charges && <td class="figure">{figure(owesOf(bidder, result), result.currency)}</td>}
                <td class="figure">
                  <span class="tick-box" />
                </td>
              </tr>
            ))}
          </tbody>
          {charges && (
            <tfoot>
              <tr>
                <th scope="row">Total</th>
                <td class="figure">{totalShown(result)}</td>
                <td />
              </tr>
            </tfoot>
          )}
        </table>
      </Card>
    </>
  );
}

function Slip({ auction, result, bidder }: ResultProps & { bidder: BidderResult }): JSX.Element {
  const line = (label: string, amount: number, look = "muted small"): JSX.Element => (
    <div key={label} class={look}>
      <dt>{label}</dt>
      <dd class="figure">{money(amount, result.currency)}</dd>
    </div>
  );
  return (
    <article class="slip">
      <p class="muted small">{auction.name}</p>
      <h2>{markedName(bidder)}</h2>
      <ul>
        {counted(bidder.items).map((lot) => (
          <li key={lot}>{lot}</li>
        ))}
        {bidder.items.length === 0 && <li>A place in the draw, which won no lot</li>}
      </ul>
      {rulesOf(result).charges && (
        <dl>
          {partsOf(bidder, result).map(([label, amount]) => line(label, amount))}
          {line("To pay", owesOf(bidder, result), "due")}
        </dl>
      )}
      {auction.description && <p class="small as-typed">{auction.description}</p>}
    </article>
  );
}

export function Slips(props: ResultProps): JSX.Element {
  const bidders = billed(props.result);
  if (bidders.length === 0) return <p class="empty">Nobody won or owes anything, so there are no slips.</p>;
  return (
    <>
      <PrintBar>One slip for each winner, to cut out and hand over.</PrintBar>
      <div class="slips">
        {bidders.map((bidder) => (
          <Slip key={bidder.name} {...props} bidder={bidder} />
        ))}
      </div>
    </>
  );
}
