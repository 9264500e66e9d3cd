import type { News } from "../../shared/protocol/changes.js";
import type { Seat } from "./journal.js";

/** The seat with this news to read. Of several closing times, only the last is news. */
export function told(seat: Seat, serial: number, news: readonly News[]): Seat {
  if (seat.player === "bot" || news.length === 0) return seat;
  const moved = news.some(({ kind }) => kind === "closing");
  const earlier = (seat.notices ?? []).filter((notice) => !(moved && notice.news.kind === "closing"));
  return { ...seat, notices: [...earlier, ...news.map((each) => ({ serial, news: each }))] };
}
