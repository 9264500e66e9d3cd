import { memoized } from "../../shared/basics/lazy.js";
import type { ServerMessage } from "../../shared/protocol/messages.js";

const textOf = memoized((part: object) => JSON.stringify(part));

/** `part`, with the text of one more field. */
const withField = (part: object, field: string, text: string): string =>
  `${JSON.stringify(part).slice(0, -1)},"${field}":${text}}`;

/** A message as JSON. The lots and a receipt's opening are long and the same for all, so each is written only once. */
export function messageText(message: ServerMessage): string {
  if (message.type === "auction") {
    const { items, ...rest } = message.auction;
    return withField({ ...message, auction: undefined }, "auction", withField(rest, "items", textOf(items)));
  }
  if (message.type !== "state" || !("receipt" in message.state) || !message.state.receipt)
    return JSON.stringify(message);
  const {
    receipt: { opening, ...receipt },
    ...state
  } = message.state;
  return withField(
    { type: "state" },
    "state",
    withField(state, "receipt", withField(receipt, "opening", textOf(opening))),
  );
}
