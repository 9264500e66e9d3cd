import type { ComponentChildren, JSX } from "preact";
import { counted, joined } from "../../../shared/basics/text.js";
import { lotsOf } from "../../../shared/collection/accounts.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { figure } from "../../../shared/money/money.js";
import { markedName } from "../../../shared/words/explain.js";
import { Button } from "../common/controls.js";
import { payLinkOf } from "../common/how-to-pay.js";
import { Card } from "../common/layout.js";
import { Slip } from "../common/slip.js";
import { buyersIn, totalOfAccounts, withCurrency } from "./billing.js";
import type { ResultProps } from "./hosting.js";
import { QrCode } from "./links.js";

// What is printed goes to other people, so it holds no amounts but what is owed.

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

export function OwesList(props: ResultProps): JSX.Element {
  const { result } = props;
  const buyers = buyersIn(props);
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
            {buyers.map((bidder) => (
              <tr key={bidder.name}>
                <td>
                  <strong>{markedName(bidder)}</strong>
                  <div>{joined(counted(lotsOf(bidder))) || "No lot"}</div>
                </td>
                {charges && <td class="figure">{figure(bidder.due, result.currency)}</td>}
                <td class="figure">
                  {(charges ? bidder.paid > 0 && bidder.outstanding === 0 : bidder.collected) ? (
                    "✓"
                  ) : (
                    <span class="tick-box" />
                  )}
                </td>
              </tr>
            ))}
          </tbody>
          {charges && (
            <tfoot>
              <tr>
                <th scope="row">Total</th>
                <td class="figure">
                  {totalOfAccounts(
                    buyers.map(({ due }) => due),
                    result.currency,
                  )}
                </td>
                <td />
              </tr>
            </tfoot>
          )}
        </table>
      </Card>
    </>
  );
}

export function Slips(props: ResultProps): JSX.Element {
  const { auction, result } = props;
  const buyers = buyersIn(props);
  const splits = new Map(result.bidders.map(({ name, split }) => [name, split]));
  if (buyers.length === 0) return <p class="empty">Nobody won or owes anything, so there are no slips.</p>;
  return (
    <>
      <PrintBar>One slip for each winner, to cut out and hand over.</PrintBar>
      <div class="slips">
        {buyers.map((account) => {
          const link = payLinkOf(auction, account);
          return (
            <Slip key={account.name} auction={auction} account={account} split={splits.get(account.name)}>
              {link && <QrCode link={link} label={`QR code of the payment link for ${account.name}`} />}
            </Slip>
          );
        })}
      </div>
    </>
  );
}
