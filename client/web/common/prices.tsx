import type { JSX } from "preact";
import { written } from "../../../shared/basics/locale.js";
import { amount, timesName } from "../../../shared/basics/text.js";
import { Scroll } from "./layout.js";

export interface PricedLot {
  name: string;
  price: number;
  before?: number;
  /** How many units are on offer. The price is for one. */
  supply: number;
  /** How many of them she asked for. */
  wanted?: number;
}

export function PriceBoard({ lots, k }: { lots: readonly PricedLot[]; k: number }): JSX.Element {
  if (lots.length === 0) return <p class="empty">No prices have been posted yet.</p>;
  return (
    <>
      <Scroll label="Price of each lot">
        <ul class="prices">
          {lots.map(({ name, price, before = price, supply, wanted = 0 }) => (
            <li key={name} class={wanted ? "wanted" : ""}>
              <span class="small">{timesName(name, supply)}</span>
              <strong>
                {amount(price)} {supply > 1 && <span class="muted small">each </span>}
                {amount(price) !== amount(before) && (
                  <span class="muted small" role="img" aria-label={price > before ? "up" : "down"}>
                    {price > before ? "▲" : "▼"}
                  </span>
                )}
                {wanted > 0 && supply === 1 && (
                  <span role="img" aria-label="asked for">
                    {" ✓"}
                  </span>
                )}
              </strong>
              {wanted > 0 && supply > 1 && <span class="small">✓ asked for {written(wanted)}</span>}
            </li>
          ))}
        </ul>
      </Scroll>
      <p class="muted small">
        These are trial prices, used to find out who wants what. They are not what anyone pays.
        {k > 1 &&
          ` Each is for a 1 in ${k} chance of ${lots.some(({ supply }) => supply > 1) ? "one unit" : "the lot"}.`}
      </p>
    </>
  );
}
