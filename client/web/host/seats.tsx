import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { IssuedSeat } from "../../../shared/protocol/http.js";
import type { HostView, PublicSeat } from "../../../shared/protocol/views.js";
import { Button } from "../common/controls.js";
import { Pill } from "../common/layout.js";
import type { Hosting } from "./hosting.js";
import { LinkBox, QrCode } from "./links.js";

function SeatState({ seat, lobby, frozen }: { seat: PublicSeat; lobby: boolean; frozen?: boolean }): JSX.Element {
  if (frozen && !seat.awaited) return <Pill tone="warning">Left behind</Pill>;
  if (seat.player !== "person") return <Pill tone="good">{seat.player === "bot" ? "Bot" : "Values lodged"}</Pill>;
  if (!seat.connected)
    return <Pill tone={lobby && !seat.ready ? "" : "warning"}>{lobby && !seat.ready ? "Not here" : "Offline"}</Pill>;
  if (lobby) return seat.ready ? <Pill tone="good">Ready</Pill> : <Pill tone="warning">Entering values</Pill>;
  return seat.awaited ? <Pill tone="warning">Thinking</Pill> : <Pill tone="good">Answered</Pill>;
}

export function keepSeat({ keepKeys }: Hosting, { id, token }: IssuedSeat): void {
  keepKeys(({ seats }) => ({ seats: { ...seats, [id]: token } }));
}

function SeatRow({
  seat,
  view,
  hosting,
}: {
  seat: HostView["seats"][number];
  view: HostView;
  hosting: Hosting;
}): JSX.Element {
  const [showLink, setShowLink] = useState(false);
  const { id, name, player } = seat;
  const lobby = view.phase === "lobby";
  const token = hosting.keys.seats[id];
  const command = (path: string, question?: string, method?: string): void => {
    if (!question || confirm(question)) hosting.command(`/seats/${id}${path}`, {}, undefined, method);
  };
  const replaceLink = (): void => {
    if (confirm(`Make a new link for ${name}? The old one stops working.`))
      hosting.command<IssuedSeat>(`/seats/${id}/token`, {}, (issued) => keepSeat(hosting, issued));
  };
  const skipCost =
    view.phase === "settling" ? `${name} may then have to pay for lots that were not won.` : "Bids made so far stand.";
  return (
    <li>
      <span class="row">
        <strong>{name}</strong> <SeatState seat={seat} lobby={lobby} frozen={seat.frozen.length > 0} />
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
        {lobby && player === "person" && !seat.connected && (
          <Button
            look="quiet"
            label={`Use a bot for ${name}`}
            onClick={() => command("/bot", `Give the seat of ${name} to a bot?`)}
          >
            Use a bot
          </Button>
        )}
        {lobby && (
          <Button
            look="danger"
            label={`Remove ${name}`}
            onClick={() => command("", player === "bot" ? undefined : `Remove ${name}?`, "DELETE")}
          >
            Remove
          </Button>
        )}
      </span>
      {showLink && player !== "bot" && (
        <div class="whole stack tight">
          {token && <LinkBox label={`Private link of ${name}`} link={hosting.link("bid", token)} />}
          {token && <QrCode link={hosting.link("bid", token)} label={`QR code of the seat of ${name}`} />}
          <p class="muted small">
            {token ? "Whoever has it bids in this seat." : "This browser does not have this seat’s link."}{" "}
            <Button look="quiet" onClick={replaceLink}>
              Make a new link
            </Button>
          </p>
        </div>
      )}
    </li>
  );
}

export function SeatList({ view, hosting }: { view: HostView; hosting: Hosting }): JSX.Element {
  if (view.seats.length === 0) return <p class="empty">Nobody has a seat yet. People appear here as they join.</p>;
  return (
    <ul class="rows">
      {view.seats.map((seat) => (
        <SeatRow key={seat.id} seat={seat} view={view} hosting={hosting} />
      ))}
    </ul>
  );
}
