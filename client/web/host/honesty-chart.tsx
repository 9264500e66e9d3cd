import type { JSX } from "preact";
import { count } from "../../../shared/basics/text.js";
import { figure } from "../../../shared/money/money.js";
import type { Standing, Standings } from "../../../shared/protocol/debrief.js";
import { earned, gainOverHonesty } from "../../../shared/words/honesty.js";

/** Each person beside her own honest self, since who was dealt the best values says nothing of her play. */
export function HonestyChart({ people, currency }: Pick<Standings, "people" | "currency">): JSX.Element {
  const gainOf = (person: Standing): number => gainOverHonesty(person, currency) ?? 0;
  const known = people.filter(({ honestProfit }) => honestProfit !== null);
  const amounts = known.flatMap((person) => [earned(person), person.honestProfit ?? 0]);
  const [least, most] = [Math.min(0, ...amounts), Math.max(0, ...amounts)];
  const x = (amount: number): number => (100 * (amount - least)) / (most - least || 1);
  const bar = (amount: number, y: number, look: string): JSX.Element => (
    <rect class={look} x={x(Math.min(0, amount))} width={Math.abs(x(amount) - x(0))} y={y} height={4} />
  );
  const tally = (sign: number): number => known.filter((person) => Math.sign(gainOf(person)) === sign).length;
  const onAverage = people.some(({ averageProfit }) => averageProfit !== undefined);
  return (
    <>
      <p class="lead">
        Of {count(known.length, "person", "people")}, {tally(-1)} earned less than honesty would have, {tally(0)} the
        same, and {tally(1)} more.
      </p>
      <p class="row small legend">
        <span class="played">{onAverage ? "What their bids earn on average" : "What they earned"}</span>
        <span class="honest">What their true values would have earned, against the same rivals</span>
      </p>
      <ul class="honesty" aria-label="Profit beside honest profit">
        {known
          .toSorted((a, b) => gainOf(b) - gainOf(a) || a.name.localeCompare(b.name))
          .map((person) => (
            <li key={person.name}>
              <strong>{person.name}</strong>
              <svg viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true">
                {bar(earned(person), 0.5, earned(person) < 0 ? "played lost" : "played")}
                {bar(person.honestProfit ?? 0, 5.5, "honest")}
                <line x1={x(0)} x2={x(0)} y2={10} vector-effect="non-scaling-stroke" />
              </svg>
              <span class="figure small">
                <span class={gainOf(person) < 0 ? "loss" : ""}>{figure(earned(person), currency)}</span>
                <span class="muted">
                  honest {person.honestEstimate && "≈ "}
                  {figure(person.honestProfit ?? 0, currency)}
                </span>
              </span>
            </li>
          ))}
      </ul>
      {known.some(({ honestEstimate }) => honestEstimate) && (
        <p class="muted small">
          ≈ marks an estimate: it rests on a sample of draws, or on rivals of whom only some bids are known.
        </p>
      )}
      {known.length < people.length && (
        <p class="muted small">
          For {count(people.length - known.length, "more person", "more people")}, it could not be worked out in time.
        </p>
      )}
    </>
  );
}
