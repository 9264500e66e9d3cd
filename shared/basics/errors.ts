/** Every cause for which Lotwise refuses something. The same codes travel over HTTP and sockets. */
export const ERROR_CODES = [
  "invalid-input",
  "invalid-answer",
  "unsupported-protocol",
  "unauthorized",
  "forbidden",
  "not-found",
  "wrong-phase",
  "too-large",
  "too-fast",
  "replaced",
  "unreachable",
  "storage-failed",
  "solver-failed",
  "time-limit",
  "no-award",
  "verification-failed",
  "internal",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A refusal whose message is fit to show to a user as it stands. */
export class LotwiseError extends Error {
  override readonly name = "LotwiseError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function invalidInput(message: string): LotwiseError {
  return new LotwiseError("invalid-input", message);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `work`, and puts `place` before the message of any refusal. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof LotwiseError) throw new LotwiseError(error.code, `${place}: ${error.message}`);
    throw error;
  }
}
