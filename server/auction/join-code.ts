import { hashOf } from "../../shared/draw/hash.js";
import type { Invitation } from "../store/store.js";
import type { JournalEntry } from "./journal.js";
import type { AuctionState } from "./state.js";

/** Crockford's: no I, L, O or U. */
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH = 8;

type Source = Pick<AuctionState, "phase" | "created" | "tokenHashes">;

/** Both follow from the join token's hash, so replacing that token ends them, as does the start. */
function derived(label: string, { phase, created, tokenHashes }: Source): string | null {
  return phase === "lobby" ? hashOf(label, created.secrets.saltKey, tokenHashes.join) : null;
}

function written(letters: string): string {
  return `${letters.slice(0, LENGTH / 2)}-${letters.slice(LENGTH / 2)}`;
}

export function joinCodeOf(state: Source): string | null {
  const hash = derived("join-code", state);
  return hash && written([...Buffer.from(hash, "hex").subarray(0, LENGTH)].map((byte) => ALPHABET[byte % 32]).join(""));
}

/** The join token that a code is exchanged for. The code is no token itself, or any route could be used to guess it. */
export function joinPassOf(state: Source): string | null {
  return derived("join-pass", state);
}

export function invitationOf(state: Source): Invitation | undefined {
  const [code, token] = [joinCodeOf(state), joinPassOf(state)];
  return code && token ? { code, token } : undefined;
}

export function invitationAfter(state: AuctionState, entry: JournalEntry): Invitation | undefined {
  const tokenHashes = { ...state.tokenHashes, ...(entry.type === "token" && { [entry.role]: entry.tokenHash }) };
  return invitationOf({ phase: state.phaseAfter(entry), created: state.created, tokenHashes });
}

/** A code as `joinCodeOf` writes it, however it was typed. */
export function tidyCode(typed: string): string {
  return written(
    typed
      .toUpperCase()
      .replace(/[\s\p{Pd}]/gu, "")
      .replace(/O/g, "0")
      .replace(/[IL]/g, "1"),
  );
}
