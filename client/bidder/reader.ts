import { parseUntrustedJson, validate } from "../../shared/basics/validation.js";
import { type ServerMessage, serverMessageSchema } from "../../shared/protocol/messages.js";
import type { Opening } from "../../shared/protocol/result.js";

/** Throws if the text is no valid message, and returns nothing for one that this client can do without. */
export type Reader = (text: string) => ServerMessage | undefined;

const KNOWN_TYPES: readonly unknown[] = serverMessageSchema.options.map(({ shape }) => shape.type.value);

export const readMessage: Reader = (text) => {
  const parsed = parseUntrustedJson(text) as { type?: unknown } | null;
  // A later server may send other types.
  return KNOWN_TYPES.includes(parsed?.type) ? validate(serverMessageSchema, parsed) : undefined;
};

const OPENING = ',"opening":';
const openingTail = (opening: Opening): string => `${OPENING}${JSON.stringify(opening)}}}}`;

/** For many seats of one auction in one process. They then hold one copy of its lots, which nobody may change. */
export function sharedReader(): Reader {
  let announcement: { text: string; message: ServerMessage } | undefined;
  let opening: { tail: string; value: Opening } | undefined;
  return (text) => {
    if (text === announcement?.text) return announcement.message;
    // The server writes a receipt's opening last. It has a hash and a nonce for every seat, and is the same for all.
    const known = opening && text.endsWith(opening.tail) ? opening : undefined;
    const short =
      known && `${text.slice(0, -known.tail.length)}${openingTail({ ...known.value, entryHashes: [], nonces: [] })}`;
    const message = readMessage(short ?? text);
    if (message?.type === "auction") announcement = { text, message };
    const receipt = message?.type === "state" && "receipt" in message.state ? message.state.receipt : null;
    if (receipt && known) receipt.opening = known.value;
    else if (receipt) opening = { tail: text.slice(text.lastIndexOf(OPENING)), value: receipt.opening };
    return message;
  };
}
