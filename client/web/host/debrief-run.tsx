import type { JSX } from "preact";
import { counted, joined, listOf } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { figure } from "../../../shared/money/money.js";
import type { DebriefedBidder, DebriefedRun } from "../../../shared/protocol/debrief.js";
import type { Item } from "../../../shared/protocol/market.js";
import { markedName } from "../../../shared/words/explain.js";
import { readBack } from "../../../shared/words/read-back.js";
import { Pill, Stats } from "../common/layout.js";
import { useSomeOf } from "../common/some-of.js";

const LEANINGS = { honest: "Honest", above: "Above the true value", below: "Below the true value" };

/** How her highest bid stands to an honest one, if that is known. */
export function leaningOf({ topBid }: DebriefedBidder): keyof typeof LEANINGS | undefined {
  if (!topBid || topBid.honest === null) return undefined;
  const { stated, honest } = topBid;
  if (Math.abs(stated - honest) <= 1e-9 * Math.max(stated, honest)) return "honest";
  return stated > honest ? "above" : "below";
}

function Account({
  bidder,
  currency,
  items,
}: {
  bidder: DebriefedBidder;
  currency?: string;
  items: readonly Item[];
}): JSX.Element {
  const { topBid, trueValues, profit } = bidder;
  const shown = (value: number | null): string => (value === null ? "–" : figure(value, currency));
  const leaning = leaningOf(bidder);
  return (
    <li>
      <div class="stack tight">
        <p>
          <strong>{markedName(bidder)}</strong>{" "}
          {bidder.noShow ? "never bid." : `won ${joined(counted(bidder.items)) || "nothing"}.`}
        </p>
        {topBid && (
          <p class="muted small">
            Highest bid: {shown(topBid.stated)} for {listOf(counted(topBid.items), 5)}.{" "}
            {leaning && leaning !== "honest" && `An honest one would be ${shown(topBid.honest)}. `}
            {leaning && <Pill tone={leaning === "honest" ? "good" : "warning"}>{LEANINGS[leaning]}</Pill>}
          </p>
        )}
        {trueValues && (
          <details class="small">
            <summary>True values of {bidder.name}</summary>
            {readBack(trueValues, items).join(" ")}
          </details>
        )}
      </div>
      {(bidder.items.length > 0 || bidder.owes > 0) && (
        <Stats
          figures={[
            ["True value", shown(bidder.trueValue)],
            ["Stated value", shown(bidder.statedValue)],
            ["Paid", shown(bidder.owes)],
            [
              "Profit",
              <span key="profit" class={profit !== null && profit < 0 ? "loss" : ""}>
                {shown(profit)}
              </span>,
            ],
          ]}
        />
      )}
    </li>
  );
}

export function RunAccounts({ run, items }: { run: DebriefedRun; items: readonly Item[] }): JSX.Element {
  const [shown, more] = useSomeOf(
    run.bidders.toSorted((a, b) => Number(a.bot) - Number(b.bot)),
    60,
  );
  return (
    <>
      <p class="muted">
        The figures are for the lots that each one won.
        {rulesOf(run).thins &&
          " In a lottery a bid is for a chance of each lot, so even an honest one is far below what the lots are worth."}
      </p>
      <ul class="accounts">
        {shown.map((bidder) => (
          <Account key={bidder.name} bidder={bidder} currency={run.currency} items={items} />
        ))}
      </ul>
      {more}
    </>
  );
}
