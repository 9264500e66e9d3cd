import type { JSX } from "preact";
import { useEffect, useId, useMemo, useState } from "preact/hooks";
import { pricedLots } from "../bidder/live.js";
import type { SeatProps } from "../bidder/seat-props.js";
import { stepTerms } from "../bidder/step-terms.js";
import { PriceBoard } from "../common/prices.js";

const PACE_MS = 900;

/** The bidding is over in a moment, so this plays the prices that her page was asked about, round by round. */
export function PriceReplay({ auction, view, seat }: SeatProps): JSX.Element | null {
  const id = useId();
  const answers = seat.answers.toReversed().filter(({ round }, at, all) => round !== all[at - 1]?.round);
  const terms = useMemo(() => seat.valuation && stepTerms(auction, view, seat.valuation), [seat.valuation]);
  const [{ at, playing }, setPlace] = useState({ at: 0, playing: true });
  useEffect(() => {
    if (!playing || at >= answers.length - 1) return undefined;
    const timer = setTimeout(() => setPlace({ at: at + 1, playing }), PACE_MS);
    return () => clearTimeout(timer);
  }, [at, playing]);
  if (!terms || answers.length === 0) return null;
  return (
    <>
      <p>
        The server never saw your form. It posted prices, and your page said what you would take at each. Prices rise
        where too many want a lot, until they fit everyone’s answers.
      </p>
      <div class="field">
        <label for={id}>Round {answers[at].round}</label>
        <input
          id={id}
          type="range"
          max={answers.length - 1}
          value={at}
          onInput={(event) => setPlace({ at: Number(event.currentTarget.value), playing: false })}
        />
      </div>
      <PriceBoard lots={pricedLots(terms, answers[at], answers[at - 1])} k={auction.k} />
    </>
  );
}
