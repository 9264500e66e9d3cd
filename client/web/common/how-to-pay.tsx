import type { JSX } from "preact";
import { paymentLinkFor } from "../../../shared/collection/accounts.js";
import type { Account } from "../../../shared/protocol/ledger.js";
import type { Announcement } from "../../../shared/protocol/views.js";

export function payLinkOf({ organiser, currency }: Announcement, account: Account): string | undefined {
  const template = account.outstanding > 0 ? organiser?.paymentLink : undefined;
  return template && paymentLinkFor(template, account, currency);
}

/** On a winner's page, and `printed` on her slip. With no word on it, the note to bidders may say how. */
export function HowToPay({
  auction,
  account,
  printed,
}: {
  auction: Announcement;
  account: Account;
  printed?: boolean;
}): JSX.Element {
  const link = payLinkOf(auction, account);
  const words = auction.organiser?.howToPay ?? auction.description;
  return (
    <>
      {account.outstanding > 0 && (
        <p>
          Give this reference with your payment: <strong class="reference">{account.reference}</strong>
        </p>
      )}
      {link && printed && <p class="small">Pay at {link}</p>}
      {link && !printed && (
        <div class="row">
          <a class="button primary" href={link} target="_blank" rel="noreferrer">
            Pay now
          </a>
          <span class="muted small">Opens {/^https:\/\/([^/?#]*)/.exec(link)?.[1]}</span>
        </div>
      )}
      {words && <p class={printed ? "small as-typed" : "as-typed"}>{words}</p>}
    </>
  );
}
