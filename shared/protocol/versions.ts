export const VERSIONS = [1, 2, 3] as const;
export type Version = (typeof VERSIONS)[number];
export const TRANSCRIPT_VERSION: Version = 3;

/** A transcript's version is also that of the rules of its auction. This says from which version on each holds. */
const SINCE = {
  /** A bid counts only as far as her earlier answers allow. */
  reconciledBids: 2,
  /** A lottery's claim has a ceiling. */
  cappedClaims: 2,
  /** Optimality is proved seat by seat, with lists or a search tree. Before, only to a fraction of the total. */
  fullProofs: 2,
  /** A result has each bidder's bill, and its reasons. */
  bills: 2,
  /** Each seat's salt is the hash of her binding: see `bindingSchema`. */
  bindings: 3,
  /** An early stop has its warrant in the record. */
  warrants: 3,
  /** Luck adds up over units, as a block needs. Before, it was their mean. */
  linearLuck: 3,
  /** Core payments are billed rounded up. */
  coveringBills: 3,
  /** Seats may be sealed, and terms may have rules or be a tender's. */
  sealedSeats: 3,
} as const;

export function has(version: Version, rule: keyof typeof SINCE): boolean {
  return version >= SINCE[rule];
}
