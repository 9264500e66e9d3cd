import { LotwiseError } from "../../shared/basics/errors.js";

type Write = (fields: object, message: string) => void;

/** The part of a pino logger that the server uses. */
export type Log = Record<"info" | "warn" | "error", Write>;

const ignore: Write = () => undefined;
export const SILENT: Log = { info: ignore, warn: ignore, error: ignore };

/** An error fit to send to a participant. The details of an unforeseen one go only to the log. */
export function explain(error: unknown, log: Log): LotwiseError {
  if (error instanceof LotwiseError) return error;
  log.error({ err: error }, "unforeseen error");
  return new LotwiseError("internal", "the server met an error that it did not foresee; its log has the details");
}
