import type { JSX } from "preact";
import { count } from "../../../shared/basics/text.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { Fold } from "../common/fold.js";
import { useLotFinder } from "../common/lot-finder.js";
import { LotView } from "../common/lot-view.js";

function Lots({ auction }: { auction: Announcement }): JSX.Element {
  const { above, found, below } = useLotFinder(auction.items.map((lot, item) => ({ ...lot, item })));
  return (
    <div class="stack tight">
      {above}
      <ul class="lot-list">
        {found.map(({ item, name }) => (
          <LotView key={name} auction={auction} item={item} />
        ))}
      </ul>
      {below}
    </div>
  );
}

/** The lots to look at, wherever the form does not list them. */
export function Catalogue({ auction, open }: { auction: Announcement; open?: boolean }): JSX.Element {
  return (
    <Fold title={`The catalogue: ${count(auction.items.length, "lot")}`} open={open}>
      <Lots auction={auction} />
    </Fold>
  );
}
