import * as z from "zod";
import { LotwiseError } from "../../../shared/basics/errors.js";
import { validate } from "../../../shared/basics/validation.js";
import { parseMarket } from "../../../shared/files/market.js";
import { awardCsv, owesCsv, resultCsv, toCsv } from "../../../shared/files/write-csv.js";
import { decisionSchema } from "../../../shared/protocol/decisions.js";
import * as http from "../../../shared/protocol/http.js";
import { linkTo } from "../../../shared/protocol/links.js";
import { clientMessageSchema, PROTOCOL_VERSION, serverMessageSchema } from "../../../shared/protocol/messages.js";
import { offerSchema } from "../../../shared/protocol/offer.js";
import { organiserSchema } from "../../../shared/protocol/organiser.js";
import { answerSchemas } from "../../../shared/protocol/queries.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import { isTender } from "../../../shared/protocol/tender-result.js";
import type { Access } from "../../auction/auctioneer.js";
import type { AuctionState } from "../../auction/state.js";
import { CLASS_ROUTES } from "./class.js";
import { accountsText, COLLECTION_ROUTES } from "./collection.js";
import { MAIL_ROUTES } from "./mail.js";
import {
  type Call,
  Download,
  hostCommand,
  linkOrigin,
  numberIn,
  onAuction,
  photoIn,
  type Route,
  seatIn,
} from "./route.js";

function resultDownload(name: string, write: (result: AuctionResult, state: AuctionState) => string): Route {
  return onAuction(["host"], "GET", `/${name}.csv`, ({ auction: { state } }) => {
    if (!state.conclusion) throw new LotwiseError("wrong-phase", "only a finished auction has a result");
    const { result } = state.conclusion;
    return new Download(
      `${name}-${state.id}.csv`,
      "text/csv",
      isTender(result) ? awardCsv(result) : write(result, state),
    );
  });
}

async function linksDownload({ site, auction, body, token }: Call & Access): Promise<Download> {
  const { origin = linkOrigin(site) } = validate(http.linksRequestSchema, body ?? {});
  const { id } = auction.state;
  const seats = await auction.lobby.allTokens(token);
  const rows = seats.map((seat) => [seat.name, linkTo("bid", { origin, auction: id, token: seat.token ?? "" })]);
  return new Download(`links-${id}.csv`, "text/csv", toCsv(["Bidder", "Private link"], rows));
}

async function listAuctions({ site: { auctioneer }, query }: Call): Promise<object> {
  const { limit, cursor } = validate(http.listRequestSchema, query);
  if (limit === undefined && cursor === undefined) return { auctions: await auctioneer.list() };
  const { auctions, next } = await auctioneer.services.store.page(limit ?? http.PAGE_SIZE.usual, cursor);
  return { auctions, next: next === null ? null : String(next) };
}

function jsonSchemas(): object {
  const schemas = {
    clientMessage: clientMessageSchema,
    serverMessage: serverMessageSchema,
    createRequest: http.createRequestSchema,
    ...Object.fromEntries(Object.entries(answerSchemas).map(([kind, schema]) => [`${kind}Answer`, schema])),
  };
  const converted = Object.entries(schemas).map(([name, schema]) => [
    name,
    z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }),
  ]);
  return { protocol: PROTOCOL_VERSION, ...Object.fromEntries(converted) };
}

export const ROUTES: readonly Route[] = [
  { method: "GET", path: "/schemas", who: "anyone", handle: jsonSchemas },
  {
    method: "GET",
    path: "/auctions",
    who: "operator",
    handle: listAuctions,
  },
  {
    method: "POST",
    path: "/auctions",
    who: "operator",
    handle({ site, body }: Call) {
      const { auction, dealValues, organiser } = validate(http.createRequestSchema, body);
      const market = parseMarket(auction);
      const settings = http.settingsFor(market, Object(body).settings ?? {});
      return site.auctioneer.create(market, settings, { seating: () => (dealValues ? "dealt" : "bot"), organiser });
    },
  },
  {
    method: "POST",
    path: "/join-code",
    who: "anyone",
    handle({ site, body, address }: Call) {
      const { code } = validate(http.codeRequestSchema, body);
      return site.guesses.attempt(address, () => site.auctioneer.redeem(code));
    },
  },
  onAuction(["operator"], "POST", "/rerun", async ({ site, auction, body }) => {
    validate(http.rerunRequestSchema, body);
    const settings = http.settingsFor({ ...auction.state.created, bidders: [] }, Object(body).settings);
    return { id: await site.auctioneer.rerun(auction, settings) };
  }),
  onAuction(["host", "screen", "bidder", "join"], "GET", "", ({ auction, role }) => ({
    auction: auction.announcement(role),
    state: auction.view(role),
  })),
  onAuction(
    ["join"],
    "POST",
    "/join",
    async ({ auction, body }) => (await auction.lobby.join(validate(http.joinRequestSchema, body))) ?? { alike: true },
  ),

  hostCommand("/start", ({ auction }) => auction.start()),
  hostCommand("/pause", ({ auction }) => auction.pause()),
  hostCommand("/resume", ({ auction }) => auction.resume()),
  hostCommand("/accept", ({ auction }) => auction.acceptBest()),
  hostCommand("/extend", ({ auction, body }) => auction.extend(validate(http.extendRequestSchema, body).seconds)),
  hostCommand("/cancel", ({ auction }) => auction.cancel()),
  hostCommand("/closing", ({ auction, body }) =>
    auction.moveClosing(validate(http.closingRequestSchema, body).closesAt),
  ),
  onAuction(["host"], "DELETE", "", ({ auction }) => auction.erase()),

  hostCommand("/lots", async ({ auction, body }) => ({
    revision: await auction.edit(validate(http.editRequestSchema, body)),
  })),
  {
    ...hostCommand("/lots/:lot/photo", async ({ auction, params, body }) => ({
      photo: await auction.setPhoto(numberIn(params.lot), photoIn(body)),
    })),
    takesPhoto: true,
  },
  onAuction(["host"], "DELETE", "/lots/:lot/photo", async ({ auction, params }) => ({
    photo: await auction.setPhoto(numberIn(params.lot), null),
  })),
  hostCommand("/organiser", ({ auction, body }) => auction.setOrganiser(validate(organiserSchema, body))),
  {
    ...hostCommand("/logo", async ({ auction, body }) => ({ logo: await auction.setLogo(photoIn(body)) })),
    takesPhoto: true,
  },
  onAuction(["host"], "DELETE", "/logo", async ({ auction }) => ({ logo: await auction.setLogo(null) })),

  hostCommand("/seats", ({ auction, body }) => auction.lobby.add(validate(http.seatRequestSchema, body))),
  hostCommand("/bots", async ({ auction, body }) => ({
    seats: await auction.lobby.addBots(validate(http.botsRequestSchema, body).count),
  })),
  hostCommand("/deal", ({ auction, body }) => {
    const { type, keepReady } = validate(http.dealRequestSchema, body);
    return auction.lobby.deal(type, keepReady);
  }),
  hostCommand("/links.csv", linksDownload),
  hostCommand("/seats/:seat/bot", ({ auction, params }) => auction.lobby.handToBot(seatIn(params))),
  hostCommand("/seats/:seat/offer", ({ auction, params, body }) =>
    auction.lobby.enterOffer(seatIn(params), validate(offerSchema, body)),
  ),
  hostCommand("/seats/:seat/skip", ({ auction, params }) => auction.goOnWithout(seatIn(params))),
  hostCommand("/seats/:seat/link", async ({ auction, params, token }) => {
    const [issued] = await auction.lobby.allTokens(token, seatIn(params));
    if (!issued) throw new LotwiseError("invalid-input", "a bot's seat has no token");
    return issued;
  }),
  hostCommand("/seats/:seat/token", ({ auction, params }) => auction.lobby.replaceToken(seatIn(params))),
  onAuction(["host"], "DELETE", "/seats/:seat", ({ auction, params }) => auction.lobby.remove(seatIn(params))),
  hostCommand("/tokens/:role", async ({ auction, params }) => ({
    token: await auction.replaceToken(validate(z.enum(http.SHARED_ROLES), params.role)),
  })),

  onAuction(["host"], "GET", "/offers", ({ auction }) => auction.evaluation.quotes()),
  hostCommand("/proposal", ({ auction, body }) =>
    auction.evaluation.propose(validate(http.proposalRequestSchema, body ?? {})),
  ),
  hostCommand("/decision", ({ auction, body }) => auction.decide(validate(decisionSchema, body))),
  hostCommand("/round", async ({ site, auction, body }) => ({
    id: await site.auctioneer.nextRound(auction, validate(http.roundRequestSchema, body ?? {}).closesAt),
  })),

  onAuction(["host"], "GET", "/origins", ({ site }) => ({ origins: site.origins() })),
  onAuction(["host"], "GET", "/transcript", async ({ site, auction }) => {
    const transcript = JSON.stringify(await site.auctioneer.transcript(auction));
    return new Download(`transcript-${auction.state.id}.json`, "application/json", transcript);
  }),
  resultDownload("result", resultCsv),
  resultDownload("owes", (result, state) => (state.ledger.length > 0 ? accountsText(state) : owesCsv(result))),
  ...COLLECTION_ROUTES,
  ...MAIL_ROUTES,
  ...CLASS_ROUTES,
];
