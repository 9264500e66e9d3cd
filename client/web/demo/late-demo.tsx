import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { counted, joined } from "../../../shared/basics/text.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { money, owesOf } from "../../../shared/money/money.js";
import { linkTo } from "../../../shared/protocol/links.js";
import type { AuctionResult, BidderResult, Receipt } from "../../../shared/protocol/result.js";
import type { Mechanism } from "../../../shared/protocol/settings.js";
import { explainAlternative } from "../../../shared/words/explain.js";
import { Outcome } from "../bidder/outcome.js";
import type { SeatProps } from "../bidder/seat-props.js";
import { api, useAction } from "../common/api.js";
import { Button } from "../common/controls.js";
import { DrawPlayer } from "../common/draw-player.js";
import { Fold } from "../common/fold.js";
import { Card, Notice } from "../common/layout.js";
import { UnsoldCard } from "../common/unsold.js";
import { PriceReplay } from "./price-replay.js";

function whyOf(bidder: BidderResult, result: AuctionResult): string {
  const { name, items, value, share, lost } = bidder;
  if (items.length === 0)
    return share > 0
      ? "Was in the draw, and had no luck."
      : lost === "outbid"
        ? "Others bid more."
        : "Bid nothing above the reserves.";
  const alternative = result.alternatives?.find(({ winner }) => winner === name);
  const shown = (amount: number): string => money(amount, result.currency);
  return `Bid ${shown(value ?? 0)}, and pays ${shown(owesOf(bidder, result))}. ${alternative ? explainAlternative(alternative) : ""}`;
}

function WhoWon({ result, own }: { result: AuctionResult; own: string }): JSX.Element {
  return (
    <Card title="Who won what, and why">
      <p>{rulesOf(result).explainOutcome(result)}</p>
      <ul class="rows">
        {result.bidders.map((bidder) => (
          <li key={bidder.name}>
            <strong>{bidder.name === own ? `${own} (you)` : bidder.name}</strong>
            <span>{joined(counted(bidder.items)) || "Nothing"}</span>
            <span class="whole muted small">{whyOf(bidder, result)}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

const OTHER_WAYS: { mechanism: Mechanism; button: string; does: string }[] = [
  {
    mechanism: "lottery",
    button: "Try the paper’s lottery",
    does: "Feige’s lottery needs no hard search: it turns prices into chances, and draws the winners. Honest bids still pay best on average, but most lots stay unsold.",
  },
  { mechanism: "exact", button: "Back to the exact auction", does: "The exact auction sells all that can be sold." },
];

function TryAgain({ address, auction }: SeatProps): JSX.Element {
  const action = useAction();
  const again = (mechanism: Mechanism): void =>
    action.run(async () => {
      const { id } = await api<{ id: string }>(address.token, "POST", `/auctions/${auction.id}/again`, { mechanism });
      location.assign(linkTo("bid", { ...address, secret: undefined, auction: id }));
    });
  const { mechanism } = auction.settings;
  const other = OTHER_WAYS.find((way) => way.mechanism !== mechanism) ?? OTHER_WAYS[0];
  return (
    <Card title="Can you do better?">
      <p>Bid more, or less, than the lots are worth to the club, and see whether it pays. {other.does}</p>
      <Notice tone="error">{action.fault}</Notice>
      <div class="row">
        <Button look="primary" disabled={action.busy} onClick={() => again(mechanism)}>
          Try again
        </Button>
        <Button disabled={action.busy} onClick={() => again(other.mechanism)}>
          {other.button}
        </Button>
      </div>
    </Card>
  );
}

/** Where there is a draw, she first watches the prices that led to it, and then the draw. */
export function DemoEnding(props: SeatProps & { receipt: Receipt }): JSX.Element {
  const { auction, view, seat } = props;
  const [drawing, setDrawing] = useState(false);
  const { result, lottery } = view.demo ?? {};
  if (result && lottery?.length && !seat.drawSeen)
    return drawing ? (
      <DrawPlayer auction={auction} seats={result.bidders} slots={lottery} onEnd={seat.markDrawSeen} />
    ) : (
      <Card title="How the prices moved" featured>
        <PriceReplay {...props} />
        <div>
          <Button look="primary" onClick={() => setDrawing(true)}>
            Watch the draw
          </Button>
        </div>
      </Card>
    );
  return (
    <Outcome {...props}>
      {result && <WhoWon result={result} own={view.name} />}
      {result && result.unsold.length > 0 && <UnsoldCard items={auction.items} unsold={result.unsold} />}
      <TryAgain {...props} />
      {seat.answers.length > 0 && (
        <Fold title="How the prices moved">
          <PriceReplay {...props} />
        </Fold>
      )}
    </Outcome>
  );
}
