import { keep, recall } from "../common/storage.js";

/** A seat that was taken in this browser. It is a stored format. */
export interface Joined {
  auction: string;
  title: string;
  name: string;
  token: string;
}

const MOST_KEPT = 10;

/** Newest first. */
export function seatsJoined(): Joined[] {
  return recall<Joined[]>("seats-joined") ?? [];
}

export function rememberJoined(seat: Joined): void {
  keep("seats-joined", [seat, ...seatsJoined()].slice(0, MOST_KEPT));
}
