import { LotwiseError } from "../basics/errors.js";

/** No award meets the tender's terms. */
export class NoAwardError extends LotwiseError {
  constructor(
    message: string,
    /** The lots that must be bought in full and cannot all be. */
    readonly lots: string[],
    /** Rules that cannot hold together and of which none can be spared, by their place in the terms' rules. */
    readonly rules: number[],
  ) {
    super("no-award", message);
  }
}
