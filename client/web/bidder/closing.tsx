import type { JSX } from "preact";
import type { Announcement } from "../../../shared/protocol/views.js";
import { localTime } from "../../../shared/words/notices.js";
import { Description } from "../common/lot-view.js";
import { TimeLeft } from "../common/time-left.js";

function Closing({ closesAt, what }: { closesAt: string; what: string }): JSX.Element {
  return (
    <div class="sale-closing">
      <p>
        <span class="muted">{what} closes on</span> <time dateTime={closesAt}>{localTime(closesAt)}</time>
      </p>
      <TimeLeft closesAt={closesAt} />
    </div>
  );
}

/** What the host says of the auction, and when it closes. */
export function AboutAuction({ auction }: { auction: Announcement }): JSX.Element {
  const { closesAt } = auction.settings;
  return (
    <>
      <Description text={auction.description} of="this auction" most={120} />
      {closesAt && <Closing closesAt={closesAt} what={auction.side === "buy" ? "The tender" : "Bidding"} />}
    </>
  );
}
