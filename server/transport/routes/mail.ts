import { validate } from "../../../shared/basics/validation.js";
import { toCsv } from "../../../shared/files/write-csv.js";
import { lettersRequestSchema } from "../../../shared/protocol/http.js";
import {
  linkRequestSchema,
  ownEmailRequestSchema,
  type ReadyLetter,
  seatEmailRequestSchema,
} from "../../../shared/protocol/mail.js";
import type { Access } from "../../auction/auctioneer.js";
import { type Call, Download, hostCommand, linkOrigin, onAuction, ownSeat, type Route, seatIn } from "./route.js";

function readyLetters({ site, auction, body, token }: Call & Access): Promise<ReadyLetter[]> {
  const { kind, origin = linkOrigin(site) } = validate(lettersRequestSchema, body);
  return auction.mailroom.readyLetters(kind, origin, token);
}

export const MAIL_ROUTES: readonly Route[] = [
  onAuction(["join", "bidder"], "POST", "/link", (call) =>
    call.auction.mailroom.askForLink(
      call.role.kind === "bidder" ? ownSeat(call) : validate(linkRequestSchema, call.body).email,
    ),
  ),
  onAuction(["bidder"], "POST", "/email", (call) => {
    const { email, secret } = validate(ownEmailRequestSchema, call.body);
    return call.auction.mailroom.setEmail(ownSeat(call), email, { secret });
  }),
  hostCommand("/seats/:seat/email", ({ auction, params, body }) =>
    auction.mailroom.setEmail(seatIn(params), validate(seatEmailRequestSchema, body).email),
  ),
  hostCommand("/seats/:seat/mail", async ({ auction, params }) => ({
    queued: await auction.mailroom.sendLink(seatIn(params)),
  })),
  hostCommand("/mail/retry", async ({ auction }) => ({ queued: await auction.mailroom.retryFailed() })),
  hostCommand("/mail/remind", async ({ auction }) => ({ queued: await auction.mailroom.remindToPay() })),
  hostCommand("/letters", async (call) => ({ letters: await readyLetters(call) })),
  hostCommand("/letters.csv", async (call) => {
    const rows = (await readyLetters(call)).map(({ name, email, link, subject, text }) => [
      name,
      email,
      link,
      subject,
      text,
    ]);
    const text = toCsv(["Name", "Email", "Private link", "Subject", "Text"], rows);
    return new Download(`letters-${call.auction.state.id}.csv`, "text/csv", text);
  }),
];
