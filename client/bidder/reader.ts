import { parseUntrustedJson, validate } from "../../shared/basics/validation.js";
import { type ServerMessage, serverMessageSchema } from "../../shared/protocol/messages.js";

/** Throws if the text is no valid message, and returns nothing for one that this client can do without. */
export type Reader = (text: string) => ServerMessage | undefined;

const KNOWN_TYPES: readonly unknown[] = serverMessageSchema.options.map(({ shape }) => shape.type.value);

export const readMessage: Reader = (text) => {
  const parsed = parseUntrustedJson(text) as { type?: unknown } | null;
  // A later server may send other types.
  return KNOWN_TYPES.includes(parsed?.type) ? validate(serverMessageSchema, parsed) : undefined;
};

/** For many seats of one auction in one process. They then hold one copy of its lots, which nobody may change. */
export function sharedReader(): Reader {
  let announcement: { text: string; message: ServerMessage } | undefined;
  return (text) => {
    if (text === announcement?.text) return announcement.message;
    const message = readMessage(text);
    if (message?.type === "auction") announcement = { text, message };
    return message;
  };
}
