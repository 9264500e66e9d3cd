import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { sum } from "../../../shared/bundles/bundles.js";
import { Button } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";
import type { SeatProps } from "./seat-props.js";
import { describeTally, type Tally, talliesOf, turnOver } from "./tallies.js";

export function LotTag({ name, tally }: { name: string; tally: Tally }): JSX.Element {
  const look = tally.won > 0 ? "won" : tally.lost === tally.claims ? "lost" : "";
  return <li class={`tag ${look}`}>{describeTally(name, tally)}</li>;
}

/** Units turn over in batches, so that thousands take no more turns than this. */
const MOST_TURNS = 20;
const PACE_MS = 1100;
const WHOLE_DRAW_MS = 8000;

/** The server may settle in an instant, so the page turns the lots over at a pace that a person can follow. */
export function Draw({ auction, view, seat }: SeatProps): JSX.Element {
  const known = talliesOf(view);
  const [turned, setTurned] = useState<Record<number, Tally>>({});
  const shown = (lot: Tally): Tally => turned[lot.item] ?? { ...lot, won: 0, lost: 0 };
  const next = known.find((lot) => lot.won + lot.lost > shown(lot).won + shown(lot).lost);
  const done = next === undefined && view.receipt !== null;
  const units = sum(known.map(({ claims }) => claims));
  const batch = auction.k > 1 ? Math.ceil(units / MOST_TURNS) : units;
  const turns = sum(known.map(({ claims }) => Math.ceil(claims / batch)));
  useEffect(() => {
    if (next === undefined && !done) return undefined;
    const step = (): void =>
      next ? setTurned({ ...turned, [next.item]: turnOver(shown(next), next, batch) }) : seat.markDrawSeen();
    const timer = setTimeout(step, done ? PACE_MS : Math.min(PACE_MS, WHOLE_DRAW_MS / turns));
    return () => clearTimeout(timer);
  }, [next?.item, turned, done]);

  return (
    <Card title={auction.k > 1 ? "The draw" : "Your lots"} featured>
      <p>
        {auction.k > 1
          ? `You are in the draw for these lots. Each ${units > known.length ? "unit " : ""}falls to you with a chance of 1 in ${auction.k}.`
          : "Here they come, one by one."}
      </p>
      <ul class="tags drawing" aria-live="polite">
        {known
          .toSorted((a, b) => a.item - b.item)
          .map((lot) => (
            <LotTag key={lot.item} name={auction.items[lot.item].name} tally={shown(lot)} />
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
