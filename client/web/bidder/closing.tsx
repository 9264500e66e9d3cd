import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Announcement } from "../../../shared/protocol/views.js";
import { localTime } from "../../../shared/words/notices.js";
import { Pill } from "../common/layout.js";
import { Description } from "../common/lot-view.js";
import { HOUR_MS, timeLeft } from "./time-left.js";

function Closing({ closesAt }: { closesAt: string }): JSX.Element {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick((tick) => tick + 1), 5000);
    return () => clearInterval(timer);
  }, []);
  const left = Date.parse(closesAt) - Date.now();
  return (
    <div class="sale-closing">
      <p>
        <span class="muted">Bidding closes on</span> <time dateTime={closesAt}>{localTime(closesAt)}</time>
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
      <Description text={auction.description} of="this auction" most={400} />
      {closesAt && <Closing closesAt={closesAt} />}
    </>
  );
}
