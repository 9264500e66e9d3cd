import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Receipt } from "../../../shared/protocol/result.js";
import type { BidderView } from "../../../shared/protocol/views.js";
import { Button } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import type { SeatProps } from "./live.js";

/** `won` is absent while the server has yet to reveal the lot. */
interface Fate {
  item: number;
  won?: boolean;
}

function finalFates({ reveals, won }: Receipt): Fate[] {
  return reveals.length > 0 ? reveals : won.map((item) => ({ item, won: true }));
}

export function fatesOf({ receipt, draw }: BidderView): Fate[] {
  if (receipt) return finalFates(receipt);
  return (draw?.tentative ?? []).map((item) => ({
    item,
    won: draw?.won.includes(item) || (draw?.lost.includes(item) ? false : undefined),
  }));
}

export function LotTag({ name, won }: { name: string; won?: boolean }): JSX.Element {
  return (
    <li class={`tag ${won === undefined ? "" : won ? "won" : "lost"}`}>
      {name}
      {won !== undefined && (won ? " · yours" : " · not yours")}
    </li>
  );
}

const PACE_MS = 1100;
const WHOLE_DRAW_MS = 8000;

/** The server may settle in an instant, so the page turns the lots over at a pace that a person can follow. */
export function Draw({ auction, view, seat }: SeatProps): JSX.Element {
  const fates = fatesOf(view);
  const [turned, setTurned] = useState<number[]>([]);
  const next = fates.find(({ item, won }) => won !== undefined && !turned.includes(item))?.item;
  const done = next === undefined && view.receipt !== null;
  useEffect(() => {
    if (next === undefined && !done) return undefined;
    const step = (): void => (next === undefined ? seat.markDrawSeen() : setTurned((before) => [...before, next]));
    const timer = setTimeout(step, done ? PACE_MS : Math.min(PACE_MS, WHOLE_DRAW_MS / fates.length));
    return () => clearTimeout(timer);
  }, [next, done]);

  return (
    <Card title={auction.k > 1 ? "The draw" : "Your lots"} featured>
      <p>
        {auction.k > 1
          ? `You are in the draw for these lots. Each falls to you with a chance of 1 in ${auction.k}.`
          : "Here they come, one by one."}
      </p>
      <ul class="tags drawing" aria-live="polite">
        {fates
          .toSorted((a, b) => a.item - b.item)
          .map(({ item, won }) => (
            <LotTag key={item} name={auction.items[item].name} won={turned.includes(item) ? won : undefined} />
          ))}
      </ul>
      {view.receipt ? (
        <div>
          <Button onClick={seat.markDrawSeen}>Skip to the result</Button>
        </div>
      ) : (
        <Notice tone="warning">{!view.lodged && "Keep this page open until the draw is over."}</Notice>
      )}
    </Card>
  );
}
