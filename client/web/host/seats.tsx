import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { written } from "../../../shared/basics/locale.js";
import { likelyDoubles } from "../../../shared/collection/doubles.js";
import { isForReal } from "../../../shared/protocol/purposes.js";
import { type Announcement, type HostView, isOver } from "../../../shared/protocol/views.js";
import { shortTime } from "../../../shared/words/notices.js";
import { Button } from "../common/controls.js";
import { Notice, Pill } from "../common/layout.js";
import { useSomeOf } from "../common/some-of.js";
import type { HostProps } from "./hosting.js";
import { SeatLink } from "./seat-link.js";

type Seat = HostView["seats"][number];

function stateOf(
  seat: Seat,
  lobby: boolean,
  { side, settings }: Announcement,
): [words: string, tone: "good" | "warning" | ""] {
  if (side === "buy")
    return seat.ready
      ? [seat.player === "bot" ? "Quotes entered by you" : "Has answered", "good"]
      : ["No offer yet", ""];
  if (settings.sealed && !seat.ready) return [lobby ? "No bids yet" : "No bids", ""];
  if (seat.frozen.length > 0 && !seat.awaited) return ["Passed over", "warning"];
  if (seat.player !== "person") return [seat.player === "bot" ? "Bot" : "Bids saved", "good"];
  if (!lobby) {
    if (seat.absent) return ["Offline", "warning"];
    return seat.awaited ? ["Yet to answer", "warning"] : ["Answered", "good"];
  }
  if (seat.absent) return seat.ready ? ["Offline, no bids saved", "warning"] : ["Not here", ""];
  return seat.ready ? ["Ready, page open", "good"] : ["Here, not ready", "warning"];
}

function SeatRow(props: HostProps & { seat: Seat }): JSX.Element {
  const { seat, auction, view, hosting } = props;
  const [showLink, setShowLink] = useState(false);
  const { id, name, player } = seat;
  const lobby = view.phase === "lobby";
  const [state, tone] = stateOf(seat, lobby, auction);
  const command = (path: string, question?: string, method?: string): void => {
    if (!question || confirm(question)) hosting.command(`/seats/${id}${path}`, {}, undefined, method);
  };
  const skipCost =
    view.phase === "settling" ? `${name} may then have to pay for lots that were not won.` : "Bids made so far stand.";
  return (
    <li>
      <span class="row">
        <strong>{name}</strong> {!isOver(view.phase) && <Pill tone={tone}>{state}</Pill>}
        {seat.handicap && <Pill>Handicap {written(seat.handicap, 0, 4)}%</Pill>}
        {seat.lodgedAt && <span class="muted small">{shortTime(seat.lodgedAt)}</span>}
        {seat.email && <span class="muted small">{seat.email}</span>}
      </span>
      <span class="row">
        {seat.awaited && player === "person" && (
          <Button
            look="danger"
            label={`Go on without ${name}`}
            onClick={() => command("/skip", `Go on without ${name}? ${skipCost}`)}
          >
            Go on without
          </Button>
        )}
        {player !== "bot" && (
          <Button
            look="quiet"
            label={`${showLink ? "Hide link" : "Link"} for ${name}`}
            onClick={() => setShowLink(!showLink)}
          >
            {showLink ? "Hide link" : "Link"}
          </Button>
        )}
        {lobby && seat.absent && !isForReal(auction.settings) && auction.side !== "buy" && (
          <Button
            look="quiet"
            label={`Use a bot for ${name}`}
            onClick={() =>
              command(
                "/bot",
                `Give the seat of ${name} to a bot? A computer player then bids under that name with made-up values, and can win lots. Results mark it “(bot)”.`,
              )
            }
          >
            Use a bot
          </Button>
        )}
        {lobby && (
          <Button
            look="danger"
            label={`Remove ${name}`}
            onClick={() =>
              command(
                "",
                player === "bot"
                  ? undefined
                  : `Remove ${name}? Any bids from that seat are dropped, and its link stops working.`,
                "DELETE",
              )
            }
          >
            Remove
          </Button>
        )}
      </span>
      {showLink && player !== "bot" && <SeatLink {...props} />}
    </li>
  );
}

/** Someone who lost her link may have joined again, and could win the same things twice. */
export function Doubles({ view: { seats, phase } }: HostProps): JSX.Element {
  const people = seats.filter(({ player }) => player !== "bot");
  const pairs = useMemo(() => likelyDoubles(people, 10), [people.map(({ name, email }) => name + email).join()]);
  const advice =
    phase === "lobby"
      ? "If so, give that person the link to one seat, and remove the other."
      : "If so, and both seats won, you can void one of the wins.";
  return (
    <Notice tone="warning">
      {pairs.length > 0 &&
        `These may be one person with two seats: ${pairs.map(([first, second]) => `${first.name} and ${second.name}`).join("; ")}. ${advice}`}
    </Notice>
  );
}

export function SeatList(props: HostProps): JSX.Element {
  const { seats } = props.view;
  const [shown, more] = useSomeOf(seats, 60, ({ awaited, player }) => awaited && player === "person");
  if (seats.length === 0) return <p class="empty">Nobody has a seat yet. People appear here as they join.</p>;
  return (
    <>
      <ul class="rows">
        {shown.map((seat) => (
          <SeatRow key={seat.id} seat={seat} {...props} />
        ))}
      </ul>
      {more}
    </>
  );
}
