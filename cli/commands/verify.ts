import type { Command } from "commander";
import { type Verification, verify } from "../../server/audit/verify.js";
import { localSolver } from "../../server/solver/local.js";
import { LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { count } from "../../shared/basics/text.js";
import { parseUntrustedJson } from "../../shared/basics/validation.js";
import { decodeText } from "../../shared/files/decode.js";
import { money, totalShown } from "../../shared/money/money.js";
import { explainEarlyStop } from "../../shared/payments/early-stop.js";
import { asTold } from "../../shared/protocol/decisions.js";
import type { AuctionResult } from "../../shared/protocol/result.js";
import { isTender, type TenderResult } from "../../shared/protocol/tender-result.js";
import { resultWarnings } from "../../shared/words/explain.js";
import { explainDecision, explainOptimality } from "../../shared/words/tender.js";
import { readBytes } from "../files.js";
import { note, print, wrap } from "../terminal.js";

async function readDocument(path: string): Promise<unknown> {
  const bytes = await readBytes(path, LIMITS.transcriptBytes);
  const warn = (warning: string): void => note(`warning: ${path}: ${warning}`);
  return within(path, () => parseUntrustedJson(decodeText(bytes, {}, warn, LIMITS.transcriptBytes)));
}

function saleFindings({ result, economies, solvedAgain, usedSolver }: Verification<AuctionResult>): (string | false)[] {
  const proved = result.gap === undefined;
  return [
    economies > solvedAgain &&
      `${proved ? "Optimal" : "Within their stated bounds"} by their prices alone: ${economies - solvedAgain} of ${count(economies, "economy", "economies")}.`,
    solvedAgain > 0 && `Solved again from the recorded bids: ${count(solvedAgain, "economy", "economies")}.`,
    !proved && `${explainEarlyStop(result)} Each winner's range was recomputed.`,
    result.payment === "core" &&
      (proved
        ? "No group of bidders outbids the payments. They are the least such in total, and the nearest to VCG's."
        : "The payments are the least that match the groups of bidders that were found. They are not proved to be in the core."),
    usedSolver &&
      !result.gap &&
      "The winners were solved again from the recorded bids, to check that any tie was broken by the committed seed.",
    "The secret matches its commitment, and the draw follows from it and the bidders' nonces.",
    `Every figure of the result was recomputed. Payments come to ${totalShown(result)}.`,
  ];
}

function tenderFindings({ result }: Verification<TenderResult>): string[] {
  const { currency, cost, decisions = [] } = result;
  return [
    "The ceilings, rules and handicaps are those that the buyer committed to.",
    ...new Set(decisions.map((decision) => explainDecision(asTold(decision)))),
    `The award was solved again from the offers. ${explainOptimality(result, currency)}`,
    `Every figure of the result was recomputed. It costs ${money(cost, currency)}.`,
  ];
}

async function check(file: string, { receipt = [] }: { receipt?: string[] }): Promise<void> {
  const [transcript, ...papers] = await Promise.all([file, ...receipt].map(readDocument));
  const found = await verify(transcript, papers, () => localSolver("highs")).catch((error: unknown) => {
    throw error instanceof LotwiseError
      ? new LotwiseError(error.code, `${file} does not check out: ${error.message}`)
      : error;
  });
  const { result, caveats } = found;
  const findings = [
    ...(isTender(result) ? tenderFindings({ ...found, result }) : saleFindings({ ...found, result })),
    papers.length > 0
      ? `It agrees with ${count(papers.length, "receipt")}.`
      : "To be sure that this is the auction you took part in, add --receipt.",
  ];
  print(
    `${file} checks out${caveats.length > 0 ? ", with a caveat" : ""}.`,
    ...[...caveats, ...findings].flatMap((finding) => (finding ? wrap(finding, "  ") : [])),
  );
  for (const warning of isTender(result) ? [] : resultWarnings(result)) note(`warning: ${warning}`);
}

export function define(command: Command): void {
  command
    .summary("audit an auction from its transcript")
    .description(
      "Recomputes an auction from its transcript, with no server. Exits with 0 if it checks out, and otherwise with 1 and the reason.",
    )
    .argument("<transcript>", "from lotwise run --transcript, or the host's download")
    .option(
      "--receipt <file>",
      "a bidder's receipt or acknowledgement that it must agree with; may be repeated",
      (file: string, files: string[] = []) => [...files, file],
    )
    .action(check);
}
