import { listOf } from "../../../shared/basics/text.js";
import type { Settings } from "../../../shared/protocol/settings.js";
import type { PublicSeat } from "../../../shared/protocol/views.js";

/** Her values are on a device that is not connected, so nothing would bid for her. */
const isAway = ({ player, connected }: PublicSeat): boolean => player === "person" && !connected;

/** Someone who said that she was ready, and left, is not. */
export const willBid = (seat: PublicSeat): boolean => seat.ready && !isAway(seat);

export function readyCount(seats: readonly PublicSeat[]): string {
  return `${seats.filter(willBid).length} of ${seats.length} ready`;
}

function group(seats: readonly PublicSeat[], words: string): string[] {
  return seats.length === 0 ? [] : [`${words}: ${listOf(seats.map(({ name }) => name))}.`];
}

/** They believe that they have bid, so the host is told of them before the start. */
export function warnOfLeavers(seats: readonly PublicSeat[]): string | undefined {
  const leavers = seats.filter((seat) => seat.ready && isAway(seat));
  return group(leavers, "Said they were ready, but have left without saving any bids on the server")[0];
}

/** What to confirm before a start; nothing if all is well. */
export function startQuestion(seats: readonly PublicSeat[], { closesAt, sealed }: Settings): string | undefined {
  const unready = seats.filter(({ ready }) => !ready);
  if (sealed)
    return [
      ...group(unready, "Nothing is saved for"),
      "Close the bidding now? It cannot be opened again, and only what is saved counts.",
    ].join("\n\n");
  const missing = [
    warnOfLeavers(seats) ?? [],
    group(unready.filter(isAway), "Not here, and no bids saved"),
    group(
      unready.filter((seat) => !isAway(seat)),
      "Here, but not ready",
    ),
  ].flat();
  if (closesAt === undefined) {
    const question =
      "Start anyway? They win nothing unless they are here and ready before the first round’s time is up.";
    return missing.length > 0 ? [...missing, question].join("\n\n") : undefined;
  }
  const fate = seats.some(isAway) ? " Those who are not here and have saved no bids win nothing." : "";
  return [...missing, `Close the bidding now, before the closing time? It cannot be opened again.${fate}`].join("\n\n");
}
