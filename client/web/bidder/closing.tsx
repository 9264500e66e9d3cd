import type { JSX } from "preact";
import type { Announcement } from "../../../shared/protocol/views.js";
import { localTime } from "../../../shared/words/notices.js";
import { serverNow } from "../common/clock.js";
import { useNow } from "../common/controls.js";
import { Pill } from "../common/layout.js";
import { Description } from "../common/lot-view.js";
import { HOUR_MS, timeLeft } from "../common/time-left.js";

function Closing({ closesAt, what }: { closesAt: string; what: string }): JSX.Element {
  useNow(5000);
  const left = Date.parse(closesAt) - serverNow();
  return (
    <div class="sale-closing">
      <p>
        <span class="muted">{what} closes on</span> <time dateTime={closesAt}>{localTime(closesAt)}</time>
      </p>
      <Pill tone={left < HOUR_MS ? "warning" : "good"}>{timeLeft(left)}</Pill>
    </div>
  );
}

/** What the host says of the auction, and when it closes. */
export function AboutAuction({ auction }: { auction: Announcement }): JSX.Element {
  const { closesAt } = auction.settings;
  return (
    <>
      <Description text={auction.description} of="this auction" most={auction.demo ? 600 : 120} />
      {closesAt && <Closing closesAt={closesAt} what={auction.side === "buy" ? "The tender" : "Bidding"} />}
    </>
  );
}
