const MEBIBYTE = 1024 * 1024;

/** Every stated limit. docs/operating.md and docs/files.md list them for users. */
export const LIMITS = {
  bidders: 2000,
  items: 10_000,
  /** Units of all the lots of one auction together. */
  units: 100_000,
  /** Units of one lot of a tender. */
  tenderUnits: 1e9,
  /** Bids in one offer. */
  sealedBids: 100_000,
  /** Variables in the block of one `ranked` valuation. Past that, prices find her bundles. */
  blockVariables: 200_000,
  discounts: 10,
  rules: 200,
  scenarios: 20,
  /** For each award that a buyer tries after the close, and how many may wait their turn. */
  proposalSeconds: 30,
  waitingProposals: 8,
  nameLength: 100,
  descriptionLength: 2000,
  lotNumberLength: 16,
  /** The largest value, weight, budget or reserve in a file. */
  amount: 1e12,
  /** The largest value of a whole bundle. */
  bundleValue: 1e16,
  fileBytes: 16 * MEBIBYTE,
  transcriptBytes: 500 * MEBIBYTE,
  messageBytes: 8 * MEBIBYTE,
  sendBufferBytes: 16 * MEBIBYTE,
  photoBytes: 2 * MEBIBYTE,
  /** Per auction. */
  photos: 500,
  edits: 1000,
  postings: 50_000,
  /** Mails that people other than the host can cause, to one mailbox or for one seat of an auction. */
  askedMailsPerDay: 4,
  askedMails: 12,
  /** Seats of an auction to which people can give the same mailbox. */
  seatsPerMailbox: 3,
  /** For how long a mail is tried that the mail server puts off. */
  mailDays: 4,
  demoRuns: 100,
  /** Wrong join codes from one address, and from all together. */
  wrongCodesPerMinute: 30,
  allWrongCodesPerMinute: 3000,
  /** After a restart, how long a closing time waits for ready seats to connect again. */
  reconnectSeconds: 10,
  /** The time that a debrief may spend on the best allocation by true values, and again on honest play. */
  debriefSeconds: 60,
  nesting: 32,
  /** Messages that the server did not ask for, per seat or host socket. */
  messagesPerSecond: 20,
  messageBurst: 100,
  requestsPerSecond: 500,
  requestBurst: 5000,
  helloSeconds: 10,
  sockets: 10_000,
  openAuctions: 1000,
  invalidAnswers: 5,
  /** The longest that any wait or time limit can be set to: a week. */
  waitSeconds: 7 * 24 * 3600,
  /** The highest that the setting `bidLimit` can be. */
  bidLimit: 100_000,
  /** Once a seat has this many bids, the server stops inviting optional ones. */
  optionalBids: 20_000,
  /** Past this many parts, a seat's sketch is no longer used. */
  sketchParts: 100_000,
  /** Items in a valuation that is answered from a table of all its bundles. With quantities, it has as many cells. */
  tableItems: 22,
  /** Bids of an `xor` valuation that is too wide for a table, in a lottery. */
  xorBids: 18,
  /** Bids of an `or` valuation that are linked by shared lots, a group, a budget or a cap on units. */
  orBids: 60,
  /** Lots of a `ranked` valuation with plain numbers, in a lottery in which some have several units. */
  rankedLots: 12,
  /** The same, if it has at most `fewWeights` weights above 0. */
  rankedLotsWithFewWeights: 25,
  fewWeights: 4,
  /** Items of a `budget-additive` valuation in a lottery. */
  budgetItems: 32,
  /** Different subset totals below the budget of such a valuation, when it is too wide for a table. */
  budgetTotals: 100_000,
  /** Items of a `coverage` valuation that are linked by shared needs. */
  coverageItems: 60,
  /** Units of a valuation whose class is found by looking at every bundle. */
  classifiedItems: 14,
  /** Steps of one branch-and-bound search, or of building one valuation's tables. */
  searchSteps: 1_000_000_000,
} as const;
