import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { money, owesOf } from "../../../shared/money/money.js";
import type { Standings } from "../../../shared/protocol/debrief.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { explainHonesty } from "../../../shared/words/honesty.js";
import { api, useAction } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Notice } from "../common/layout.js";
import { BidsInWords } from "./read-back.js";
import type { SeatProps } from "./seat-props.js";
import { amountWords } from "./words.js";

// For a class and the demo, where she plays with values that were made up for her.

export function Dealt({ auction, view, form }: SeatProps): JSX.Element | null {
  if (!view.dealt) return null;
  if (auction.demo)
    return (
      <p>
        We suggest the amounts below. Change any, or just press <strong>I am ready</strong>.{" "}
        <Button look="quiet" onClick={form.takeDeal}>
          Reset to the suggestions
        </Button>
      </p>
    );
  if (form.dealWaits)
    return (
      <Notice tone="warning">
        <div class="stack tight">
          <p>The host dealt you new values. The form still shows what you typed.</p>
          <div class="row">
            <Button onClick={form.takeDeal}>Use the dealt values</Button>
            <Button onClick={form.declineDeal}>Keep what I typed</Button>
          </div>
        </div>
      </Notice>
    );
  return (
    <>
      <Notice>
        The host dealt you values: play as if the lots were really worth that to you.{" "}
        {amountWords(auction.settings).dealt}, but your profit is counted by the dealt values, which the host knows.
        After the result, this page tells the server what you entered, for the debrief.{" "}
        <Button look="quiet" onClick={form.takeDeal}>
          Reset to the dealt values
        </Button>
      </Notice>
      <Fold title="The values dealt to you">
        <BidsInWords auction={auction} spec={view.dealt} label="The values dealt to you" dealt />
      </Fold>
    </>
  );
}

/** What her play really got her, whatever she stated, and what honesty would have. */
export function Profit({
  address,
  auction,
  view,
  seat,
  receipt,
}: SeatProps & { receipt: Receipt }): JSX.Element | null {
  const path = `/auctions/${auction.id}`;
  const [standings, setStandings] = useState<Standings>();
  const action = useAction();
  useEffect(() => {
    // Without it the debrief makes do with her bids on record.
    if (view.dealt && !auction.demo && !view.lodged && seat.valuation)
      api(address.token, "POST", `${path}/stated`, seat.valuation).catch(() => undefined);
  }, []);
  if (!view.dealt) return null;
  const worth = new ValuationLoader(auction.items).load(view.dealt).value(receipt.won);
  const owes = owesOf(receipt.result, receipt);
  const shown = (value: number): string => money(value, receipt.currency);
  const ask = (): void =>
    action.run(() => api<Standings>(address.token, "GET", `${path}/standings`).then(setStandings));
  const [own] = standings?.people ?? [];
  return (
    <>
      <Notice tone={worth < owes ? "warning" : ""}>
        By the {auction.demo ? "suggested values" : "values that you were dealt"}, your lots are worth {shown(worth)}{" "}
        and you pay {shown(owes)}.{" "}
        <strong>
          Your {worth < owes ? "loss" : "profit"} is {shown(Math.abs(worth - owes))}.
        </strong>
      </Notice>
      <Notice>{own && explainHonesty(own, receipt.currency)}</Notice>
      <Notice tone="error">{action.fault}</Notice>
      {!standings && !receipt.result.noShow && (
        <div>
          <Button onClick={ask} disabled={action.busy}>
            {action.busy ? "Working it out…" : "What would honesty have earned?"}
          </Button>
        </div>
      )}
    </>
  );
}
