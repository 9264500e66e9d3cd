import type { BidOptions } from "../client/bidder/bid.js";
import { LotwiseError } from "../shared/basics/errors.js";
import type { Phase } from "../shared/protocol/views.js";
import { localTime } from "../shared/words/notices.js";
import { writeText } from "./files.js";
import { note } from "./terminal.js";

export interface KeptFiles {
  receipt?: string;
  acknowledgement?: string;
}

const PHASE_NEWS: Partial<Record<Phase, string>> = {
  lobby: "Ready, and waiting for the start.",
  bidding: "Bidding.",
  drawing: "The bidding is over.",
  settling: "Settling.",
};

/** Tells on standard error what becomes of a seat. With `lodged`, the server holds her bids. */
export function seatNews(
  files: KeptFiles,
  lodged: boolean,
): Pick<BidOptions, "onStatus" | "onConnection" | "onLodged"> {
  let phase: Phase | undefined;
  let closing: string | undefined;
  let lost = false;
  return {
    onStatus(status) {
      const news = status.phase !== phase && PHASE_NEWS[status.phase];
      phase = status.phase;
      if (news) note(news);
      const { closesAt } = status.auction.settings;
      const advice = lodged ? "" : " Keep this running: a seat that is not connected then is passed over.";
      if (closesAt && closesAt !== closing && phase === "lobby")
        note(`Bidding closes on ${localTime(closesAt)}.${advice}`);
      closing = closesAt;
    },
    onConnection(connection) {
      if (lost !== (connection === "reconnecting"))
        note(lost ? "Connected again." : "The connection is lost; trying again.");
      lost = connection === "reconnecting";
    },
    onLodged(acknowledgement) {
      if (files.acknowledgement) writeText(files.acknowledgement, JSON.stringify(acknowledgement));
      note(`Saved by the server on ${localTime(acknowledgement.at)}. It stands even if you stop this command.`);
    },
  };
}

export function keepReceipt(files: KeptFiles, { receipt, faults }: { receipt: object; faults: string[] }): void {
  if (files.receipt) writeText(files.receipt, JSON.stringify(receipt));
  if (faults.length > 0)
    throw new LotwiseError("verification-failed", `the receipt does not check out: ${faults.join("; ")}`);
  note("The receipt checks out.");
}
