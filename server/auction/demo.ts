import { readFile } from "node:fs/promises";
import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { parseMarket } from "../../shared/files/market.js";
import { type Mechanism, type Settings, settingsSchema } from "../../shared/protocol/settings.js";
import { packageFile } from "../package-root.js";
import type { Auction } from "./auction.js";
import type { Auctioneer } from "./auctioneer.js";

// One visitor against the bots of an example. She is dealt her suggested values.

const STORY =
  "The harbour lets its berths for the season. You run the rowing club, which has use for two lots at most, and five bots bid against you.";

/** The example's lots, hers first. */
const LOTS: Record<string, string> = {
  "Boat shed": "Dry, locked, and long enough for an eight.",
  "Pontoon C": "Low in the water, and so good for rowing boats.",
  Slipway: "The easiest way to launch. The sailing school wants it too.",
  "Pontoon B": "Sheltered from the west wind.",
  "Pontoon A": "Nearest to the car park.",
  "North quay": "Deep water at every tide. The ferry has its eye on it.",
  "South quay": "Shallower, and with a crane.",
  "Swinging mooring": "A buoy, far out in the bay.",
};

const VISITOR = {
  name: "Rowing club",
  valuation: {
    type: "ranked",
    values: { "Pontoon B": 380, "Pontoon C": 520, Slipway: 450, "Boat shed": 700 },
    weights: [1, 1],
  },
};

const settingsOf = (mechanism: Mechanism): Settings =>
  settingsSchema.parse({ mechanism, autoStart: true, answerSeconds: 600 });

export async function openDemo(auctioneer: Auctioneer): Promise<{ auction: string; token: string }> {
  const example = parseMarket(JSON.parse(await readFile(packageFile("examples/harbour-berths.json"), "utf8")));
  const market = parseMarket({
    name: `${example.name}: a demo`,
    description: STORY,
    currency: "EUR",
    items: Object.entries(LOTS).map(([name, description]) => ({
      ...example.items.find((item) => item.name === name),
      description,
    })),
    bidders: [...example.bidders, VISITOR],
  });
  const seating = (name: string): "dealt" | "bot" => (name === VISITOR.name ? "dealt" : "bot");
  const { id, seats } = await auctioneer.create(market, settingsOf("exact"), { seating, demo: true });
  return { auction: id, token: seats.at(-1)?.token ?? "" };
}

/** Its visitor is no operator, so she gets one further run of each, and only so many in all. */
export function demoAgain(auctioneer: Auctioneer, auction: Auction, mechanism: Mechanism): Promise<string> {
  const again = asked.get(auction) ?? runAgain(auctioneer, auction, mechanism).finally(() => asked.delete(auction));
  asked.set(auction, again);
  return again;
}

/** Requests that come together share one run. */
const asked = new WeakMap<Auction, Promise<string>>();

async function runAgain(auctioneer: Auctioneer, auction: Auction, mechanism: Mechanism): Promise<string> {
  const { created, next } = auction.state;
  if (!created.demo) throw new LotwiseError("forbidden", "only the host can run this auction again");
  if (next) return next;
  const runs = await auctioneer.services.store.list({ series: created.series ?? created.id });
  if (runs.length >= LIMITS.demoRuns)
    throw new LotwiseError("too-large", `a demo can be run ${LIMITS.demoRuns} times. Start another from the home page`);
  return auctioneer.rerun(auction, settingsOf(mechanism));
}
