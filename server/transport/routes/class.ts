import { LotwiseError } from "../../../shared/basics/errors.js";
import { validate } from "../../../shared/basics/validation.js";
import { debriefCsv } from "../../../shared/files/write-csv.js";
import type { Standings } from "../../../shared/protocol/debrief.js";
import { againRequestSchema, shownRequestSchema } from "../../../shared/protocol/http.js";
import { valuationSchema } from "../../../shared/protocol/market.js";
import type { Access } from "../../auction/auctioneer.js";
import { demoAgain, openDemo } from "../../auction/demo.js";
import { type Call, Download, hostCommand, onAuction, ownSeat, type Route } from "./route.js";

/** A bidder gets her own line, and the screen gets them only while the host shows them. */
async function standings(call: Call & Access): Promise<Partial<Standings>> {
  const { site, auction, role } = call;
  if (role.kind === "screen" && !auction.state.debriefShown)
    throw new LotwiseError("forbidden", "the host has not put the debrief on the screen");
  const all = await site.auctioneer.standings(auction);
  if (role.kind !== "bidder") return all;
  const { name } = auction.state.seat(ownSeat(call));
  return { currency: all.currency, people: all.people.filter((person) => person.name === name) };
}

/** For auctions with dealt values: a class, and the demo. */
export const CLASS_ROUTES: readonly Route[] = [
  onAuction(["host"], "GET", "/debrief", ({ site, auction }) => site.auctioneer.debrief(auction)),
  onAuction(["host"], "GET", "/debrief.csv", async ({ site, auction }) => {
    const text = debriefCsv(await site.auctioneer.debrief(auction));
    return new Download(`debrief-${auction.state.id}.csv`, "text/csv", text);
  }),
  hostCommand("/debrief/screen", ({ auction, body }) => auction.showDebrief(validate(shownRequestSchema, body).shown)),
  onAuction(["host", "screen", "bidder"], "GET", "/standings", standings),
  onAuction(["bidder"], "POST", "/stated", (call) =>
    call.auction.lobby.disclose(ownSeat(call), validate(valuationSchema, call.body)),
  ),
  { method: "POST", path: "/demo", who: "operator", handle: ({ site }: Call) => openDemo(site.auctioneer) },
  onAuction(["bidder"], "POST", "/again", async ({ site, auction, body }) => ({
    id: await demoAgain(site.auctioneer, auction, validate(againRequestSchema, body).mechanism),
  })),
];
