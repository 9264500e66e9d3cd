import type { JSX } from "preact";
import { isOver } from "../../../shared/protocol/views.js";
import { Fold } from "../common/fold.js";
import type { HostProps } from "./hosting.js";
import { MailCard } from "./mail-card.js";
import { SeatList } from "./seats.js";

/** After the close: the mail, and the links and addresses of those who took part. */
export function People(props: HostProps): JSX.Element | null {
  const { auction, view } = props;
  const people = view.seats.filter(({ player }) => player !== "bot");
  if (!isOver(view.phase) || people.length === 0) return null;
  return (
    <div class="stack unprinted">
      {(auction.settings.sealed || auction.settings.closesAt || people.some(({ email }) => email)) && (
        <MailCard {...props} />
      )}
      <Fold title="Links and addresses">
        <SeatList {...props} view={{ ...view, seats: people }} />
      </Fold>
    </div>
  );
}
