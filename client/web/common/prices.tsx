import type { JSX } from "preact";
import { amount } from "../../../shared/text.js";
import { Scroll } from "./layout.js";

export interface PricedLot {
  name: string;
  price: number;
  before?: number;
  wanted?: boolean;
}

export function PriceBoard({ lots, k }: { lots: readonly PricedLot[]; k: number }): JSX.Element {
  if (lots.length === 0) return <p class="empty">No prices have been posted yet.</p>;
  return (
    <>
      <Scroll label="Price of each lot">
        <ul class="prices">
          {lots.map(({ name, price, before = price, wanted }) => (
            <li key={name} class={wanted ? "wanted" : ""}>
              <span class="small">{name}</span>
              <strong>
                {amount(price)}{" "}
                {amount(price) !== amount(before) && (
                  <span class="muted small" role="img" aria-label={price > before ? "up" : "down"}>
                    {price > before ? "▲" : "▼"}
                  </span>
                )}
                {wanted && (
                  <span role="img" aria-label="asked for">
                    {" ✓"}
                  </span>
                )}
              </strong>
            </li>
          ))}
        </ul>
      </Scroll>
      <p class="muted small">
        These prices only steer the search; they are not what anyone pays.
        {k > 1 && ` Each is for a 1 in ${k} chance of the lot.`}
      </p>
    </>
  );
}
