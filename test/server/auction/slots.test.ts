import { expect, test } from "vitest";
import { counted } from "../../../shared/basics/text.js";
import { openAuction, serverForTest } from "../../support/live.js";

test("the screen gets the draw only after settlement, and its slots give the winners", async () => {
  const fan = (name, value) => ({ name, valuation: { type: "additive", values: { Ticket: Array(20).fill(value) } } });
  const market = { items: [{ name: "Ticket", quantity: 40 }], bidders: [fan("Ann", 9), fan("Bo", 7)] };
  const auction = await openAuction(await serverForTest(), market);
  const screen = await auction.enter(auction.tokens.screen);
  const ann = auction.stalling(0, ({ kind }) => kind === "gain");
  auction.others(0);
  await ann.reached;
  const host = await auction.until();
  expect(host.remainingMs - host.deadlineMs).toBeCloseTo(60_000, -3);
  ann.release();
  const { lottery, seats, result } = await screen.state(({ phase }) => phase === "finished");
  const earlier = screen.received.filter(({ state }) => state && state.phase !== "finished");
  expect(earlier.map(({ state }) => state.phase)).toContain("settling");
  expect(earlier.filter(({ state }) => state.lottery)).toEqual([]);
  expect(new Set(lottery.map(({ slots }) => slots.length))).toEqual(new Set([2]));
  const { outcomes } = (await auction.host("GET", "/transcript")).json;
  const standing = lottery.flatMap(({ slots }) => slots).filter((seat) => seat !== null);
  expect(standing.sort()).toEqual(outcomes.flatMap(({ reveals }, seat) => reveals.map(() => seat)));
  const drawn = lottery.flatMap(({ slots, drawn }) => seats[slots[drawn]]?.name ?? []);
  expect(counted(drawn.sort())).toEqual(counted(result.winners.flatMap(({ name, items }) => items.map(() => name))));
});
