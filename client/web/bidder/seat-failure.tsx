import type { JSX } from "preact";
import { sentence } from "../common/api.js";
import { Button } from "../common/controls.js";
import { DeadEnd } from "../common/layout.js";

export function SeatFailure({
  failure,
  lodged,
}: {
  failure: { code: string; message: string };
  lodged?: boolean;
}): JSX.Element {
  const replaced = failure.code === "replaced";
  return (
    <DeadEnd
      title={replaced ? "This seat is open elsewhere" : "This seat cannot be used"}
      cause={sentence(failure.message)}
    >
      {replaced && lodged && <p>Opening it elsewhere does not change the bids that you have saved.</p>}
      <div>
        <Button onClick={() => location.reload()}>{replaced ? "Bid here instead" : "Try again"}</Button>
      </div>
    </DeadEnd>
  );
}
