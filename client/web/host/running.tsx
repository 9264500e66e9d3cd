import type { JSX } from "preact";
import { listOf } from "../../../shared/basics/text.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { Announcement, HostView, ScreenView } from "../../../shared/protocol/views.js";
import { describeProgress } from "../../../shared/words/explain.js";
import { sentence } from "../common/api.js";
import { Button, Countdown, useNow } from "../common/controls.js";
import { Card, Notice, Pill } from "../common/layout.js";
import { PriceBoard } from "../common/prices.js";
import { WelfareChart } from "./chart.js";
import { CancelButton } from "./ending.js";
import type { HostProps } from "./hosting.js";
import { SeatList } from "./seats.js";

interface Live {
  auction: Announcement;
  view: HostView | ScreenView;
  deadline?: number;
}

/** The same time as on the bidders' pages. The grace that follows it is not counted down. */
function RoundClock({ deadline }: { deadline: number }): JSX.Element {
  if (useNow(500) >= deadline) return <Pill tone="warning">Time is up: waiting a little longer</Pill>;
  return (
    <Pill>
      <Countdown deadline={deadline} /> left
    </Pill>
  );
}

export function RoundCard({ auction, view, deadline, children }: Live & { children?: JSX.Element }): JSX.Element {
  const awaited = view.seats.filter((seat) => seat.awaited).map(({ name }) => name);
  const task =
    view.phase !== "bidding"
      ? "deciding the winners"
      : view.progress
        ? describeProgress(view.progress)
        : auction.settings.sealed
          ? "comparing the bids"
          : "finding prices";
  const clock = view.hold ? (
    <Pill tone="warning">On hold</Pill>
  ) : (
    deadline && awaited.length > 0 && <RoundClock deadline={deadline} />
  );
  return (
    <Card
      title={auction.settings.sealed ? "Working out the result" : `Round ${Math.max(1, view.round)}`}
      featured
      aside={clock}
    >
      <p class={view.hold ? "" : "pulse"}>
        {sentence(task)} {awaited.length > 0 && <strong>Waiting for {listOf(awaited, 5)}.</strong>}
      </p>
      {children}
    </Card>
  );
}

export function MarketCards({ auction, view }: Live): JSX.Element | null {
  if (auction.settings.sealed) return null;
  const lots = (view.progress?.prices ?? []).map((price, item) => ({
    name: auction.items[item].name,
    supply: quantityOf(auction.items[item]),
    price,
  }));
  return (
    <>
      <Card title="Total value">
        <WelfareChart history={view.history} relative={view.role === "screen"} />
      </Card>
      <Card title="Prices">
        <PriceBoard lots={lots} k={auction.k} />
      </Card>
    </>
  );
}

const ACCEPT_QUESTIONS = {
  buy: "Accept the best found? It is then awarded, though a longer search might find a cheaper award. The suppliers are told that you stopped it.",
  sell: "Accept the best found? The lots then go out that way, though a longer search might find a better one. Nobody pays more than their bid, and the result says how far off it may be. The payments can take up to a minute more.",
};

export function Running(props: HostProps & Live): JSX.Element {
  const { view, hosting } = props;
  const { hold } = view;
  const { sealed } = props.auction.settings;
  const resume: Record<string, string> = { paused: "Resume", "time-limit": "Go on searching", fault: "Try again" };
  return (
    <>
      <Notice tone={hold?.kind === "fault" ? "error" : "warning"}>{hold && sentence(hold.message)}</Notice>
      <RoundCard {...props}>
        <div class="row apart">
          <span class="row">
            <Button look={hold ? "primary" : undefined} onClick={() => hosting.command(hold ? "/resume" : "/pause")}>
              {hold ? resume[hold.kind] : "Pause"}
            </Button>
            {hold?.kind === "time-limit" ? (
              <Button
                onClick={() => confirm(ACCEPT_QUESTIONS[props.auction.side ?? "sell"]) && hosting.command("/accept")}
              >
                Accept the best found
              </Button>
            ) : (
              !sealed && <Button onClick={() => hosting.command("/extend", { seconds: 60 })}>Add a minute</Button>
            )}
          </span>
          <CancelButton hosting={hosting} />
        </div>
      </RoundCard>
      <div class="columns">
        <div class="stack">
          <MarketCards {...props} />
        </div>
        <Card title="Bidders">
          <SeatList {...props} />
        </Card>
      </div>
    </>
  );
}
