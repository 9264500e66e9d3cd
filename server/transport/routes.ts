import * as z from "zod";
import { LotwiseError } from "../../shared/basics/errors.js";
import { validate } from "../../shared/basics/validation.js";
import { parseMarket } from "../../shared/files/market.js";
import { awardCsv, debriefCsv, owesCsv, resultCsv, toCsv } from "../../shared/files/write-csv.js";
import { decisionSchema } from "../../shared/protocol/decisions.js";
import * as http from "../../shared/protocol/http.js";
import { linkTo } from "../../shared/protocol/links.js";
import { clientMessageSchema, PROTOCOL_VERSION, serverMessageSchema } from "../../shared/protocol/messages.js";
import { offerSchema } from "../../shared/protocol/offer.js";
import { answerSchemas } from "../../shared/protocol/queries.js";
import type { AuctionResult } from "../../shared/protocol/result.js";
import { isTender } from "../../shared/protocol/tender-result.js";
import type { Access, Auctioneer } from "../auction/auctioneer.js";
import type { Role } from "../auction/state.js";
import { announcementOf } from "../auction/views.js";
import type { Guesses } from "./guesses.js";
import type { Proxies } from "./proxies.js";

export interface Site {
  auctioneer: Auctioneer;
  /** Where other devices can reach the server; empty if it listens on loopback only. */
  origins(): string[];
  /** Reaches the server from its own machine. */
  origin(): string;
  guesses: Guesses;
  proxies: Proxies;
}

export interface Call {
  site: Site;
  body: unknown;
  params: Record<string, string>;
  query: unknown;
  /** Where the request came from, and the token that it bore. */
  address: string;
  token: string;
}

/** A file to save, in place of a JSON answer. */
export class Download {
  constructor(
    readonly fileName: string,
    readonly type: string,
    readonly text: string,
  ) {}
}

interface Endpoint {
  method: "GET" | "POST" | "DELETE";
  path: string;
  /** Its body is a photo's bytes, and not JSON. */
  takesPhoto?: boolean;
}

/** A route under /auctions/:id always has an auction; `who` says whose token opens it. */
export type Route = Endpoint &
  (
    | { who: "anyone" | "operator"; handle(call: Call): unknown }
    | { who: readonly (Role["kind"] | "operator")[]; handle(call: Call & Access): unknown }
  );

type AuctionHandler = (call: Call & Access) => unknown;

function onAuction(
  who: readonly (Role["kind"] | "operator")[],
  method: Endpoint["method"],
  path: string,
  handle: AuctionHandler,
): Route {
  return { method, path: `/auctions/:id${path}`, who, handle };
}

const hostCommand = (path: string, handle: AuctionHandler): Route => onAuction(["host"], "POST", path, handle);

function numberIn(text: string): number {
  return /^\d{1,9}$/.test(text) ? Number(text) : -1;
}

const seatIn = ({ seat }: Call["params"]): number => numberIn(seat);

function resultDownload(name: string, write: (result: AuctionResult) => string): Route {
  return onAuction(["host"], "GET", `/${name}.csv`, ({ auction: { state } }) => {
    if (!state.conclusion) throw new LotwiseError("wrong-phase", "only a finished auction has a result");
    const { result } = state.conclusion;
    return new Download(`${name}-${state.id}.csv`, "text/csv", isTender(result) ? awardCsv(result) : write(result));
  });
}

async function linksDownload({ site, auction, body, token }: Call & Access): Promise<Download> {
  const { origin = site.origins()[0] ?? site.origin() } = validate(http.linksRequestSchema, body ?? {});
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
      const { auction, dealValues } = validate(http.createRequestSchema, body);
      const market = parseMarket(auction);
      const settings = http.settingsFor(market, Object(body).settings ?? {});
      return site.auctioneer.create(market, settings, { seating: dealValues ? "dealt" : "bot" });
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
    auction: announcementOf(auction.state, role.kind === "host"),
    state: auction.view(role),
  })),
  onAuction(["join"], "POST", "/join", ({ auction, body }) =>
    auction.lobby.add(validate(http.joinRequestSchema, body)),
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
      photo: await auction.setPhoto(numberIn(params.lot), body instanceof Uint8Array ? body : new Uint8Array()),
    })),
    takesPhoto: true,
  },
  onAuction(["host"], "DELETE", "/lots/:lot/photo", async ({ auction, params }) => ({
    photo: await auction.setPhoto(numberIn(params.lot), null),
  })),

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
  resultDownload("owes", owesCsv),
  onAuction(["host"], "GET", "/debrief", ({ site, auction }) => site.auctioneer.debrief(auction)),
  onAuction(["host"], "GET", "/debrief.csv", async ({ site, auction }) => {
    const text = debriefCsv(await site.auctioneer.debrief(auction));
    return new Download(`debrief-${auction.state.id}.csv`, "text/csv", text);
  }),
];
