import "../styles/draw.css";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { count, listOf } from "../../../shared/basics/text.js";
import { groupBy } from "../../../shared/bundles/bundles.js";
import type { Announcement, Slots } from "../../../shared/protocol/views.js";
import { markedName } from "../../../shared/words/explain.js";
import { Button } from "./controls.js";
import { Card, Pill } from "./layout.js";

const TICK_MS = 200;
/** Ticks into one lot's turn: the slots are shown, a light runs over them, and it rests on the one drawn. */
const [RUNS_AT, DRAWN_AT, TURN] = [7, 15, 27];
/** Units of one lot that fit on a screen. The outcome counts all of them. */
const MOST_UNITS = 4;
const MOST_RECALLED = 12;

type Named = Parameters<typeof markedName>[0];

interface Turn {
  lot: string;
  /** For each unit: who stands in each slot, and which was drawn. */
  units: { names: (string | null)[]; drawn: number; unit?: number }[];
  /** One name for each unit that was won. */
  takers: string[];
}

function turnsOf(slots: Slots, { items }: Announcement, seats: readonly Named[]): Turn[] {
  const nameOf = (seat: number | null): string | null => (seat === null ? null : markedName(seats[seat]));
  return [...groupBy(slots, ({ item }) => item)].map(([item, contests]) => {
    const units = contests.map(({ slots: standing, drawn, unit }) => ({ names: standing.map(nameOf), drawn, unit }));
    return { lot: items[item].name, units, takers: units.flatMap(({ names, drawn }) => names[drawn] ?? []) };
  });
}

function outcomeOf({ lot, units, takers }: Turn): string {
  if (units.length > 1) {
    const shares = [...groupBy(takers, (name) => name)].map(
      ([name, won]) => `${name} gets ${won.length.toLocaleString("en")}`,
    );
    return `Of ${count(units.length, "unit")} in the draw, ${listOf(shares, 6) || "none falls to anyone"}.`;
  }
  const slot = `Slot ${units[0].drawn + 1} is drawn`;
  return takers.length > 0 ? `${slot}: ${takers[0]} gets ${lot}.` : `${slot}. It is empty, so nobody gets ${lot}.`;
}

function SlotRow({
  names,
  drawn,
  unit,
  tick,
  still,
}: Turn["units"][number] & { tick: number; still: boolean }): JSX.Element {
  const k = names.length;
  const lit = still || tick < RUNS_AT ? undefined : (drawn + (k - 1) * (DRAWN_AT - tick)) % k;
  const lookOf = (slot: number): string =>
    tick >= DRAWN_AT ? (slot === drawn ? "drawn" : "passed") : slot === lit ? "lit" : "";
  return (
    <ol class="slot-row" aria-label={unit === undefined ? "Slots" : `Slots of unit ${unit + 1}`}>
      {names.map((name, slot) => (
        <li
          key={slot}
          class={`${name ? "taken" : ""} ${lookOf(slot)}`}
          aria-current={lookOf(slot) === "drawn" || undefined}
        >
          <span class="small">{slot + 1}</span> <strong>{name ?? "Empty"}</strong>
        </li>
      ))}
    </ol>
  );
}

/** Plays a finished draw. It decides nothing: every slot was drawn before this is shown. */
export function DrawPlayer({
  auction,
  seats,
  slots,
  onEnd,
}: {
  auction: Announcement;
  seats: readonly Named[];
  slots: Slots;
  onEnd(): void;
}): JSX.Element {
  const turns = useMemo(() => turnsOf(slots, auction, seats), [slots]);
  const [clock, setClock] = useState(0);
  const [paused, setPaused] = useState(false);
  const ended = clock >= TURN * turns.length;
  useEffect(() => {
    if (paused) return;
    const timer = setInterval(() => setClock((ticks) => ticks + 1), TICK_MS);
    return () => clearInterval(timer);
  }, [paused]);
  useEffect(() => void (ended && onEnd()), [ended]);

  const now = Math.min(clock, TURN * turns.length - 1);
  const [at, tick] = [Math.floor(now / TURN), now % TURN];
  const turn = turns[at];
  const isDrawn = tick >= DRAWN_AT;
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const unseen = turn.units.slice(MOST_UNITS);
  const past = turns.slice(Math.max(0, at - MOST_RECALLED), at);
  return (
    <Card title="The draw" featured aside={<Pill>{`Lot ${at + 1} of ${turns.length}`}</Pill>}>
      <h3 class="on-stage">{turn.lot}</h3>
      <div class={turn.units.length > 1 ? "stack tight crowded" : "stack tight"}>
        {turn.units.slice(0, MOST_UNITS).map((unit) => (
          <SlotRow key={`${at} ${unit.unit}`} {...unit} tick={tick} still={still} />
        ))}
        {unseen.length > 0 && (
          <p class="muted small">
            And so on, for {count(unseen.length, "more unit")}.{" "}
            {isDrawn &&
              `Of those, ${count(unseen.filter(({ names, drawn }) => names[drawn]).length, "is won", "are won")}.`}
          </p>
        )}
      </div>
      <p class="lead verdict" role="status">
        {isDrawn
          ? outcomeOf(turn)
          : `${turn.units.length > 1 ? "For each unit, one" : "One"} of ${count(auction.k, "slot")} is drawn. Whoever stands in it gets ${turn.lot}.`}
      </p>
      <div class="row">
        <Button onClick={() => setPaused(!paused)}>{paused ? "Play" : "Pause"}</Button>
        <Button onClick={() => setClock(TURN * at + (isDrawn ? TURN : DRAWN_AT))}>Next</Button>
        <Button look="quiet" onClick={onEnd}>
          Skip to the result
        </Button>
      </div>
      {past.length > 0 && (
        <ul class="tags small" aria-label="Drawn so far">
          {past.map(({ lot, takers }) => (
            <li key={lot} class={takers.length > 0 ? "tag won" : "tag lost"}>
              {lot}: {listOf([...new Set(takers)], 3) || "nobody"}
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
