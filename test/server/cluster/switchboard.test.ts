import { once } from "node:events";
import { expect } from "vitest";
import { LIMITS } from "../../../shared/basics/limits.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { OPERATOR } from "../../support/commands.js";
import { CLUB, call, HARBOUR, handleOn, openAuction, openSale, rawSocket, serverForTest } from "../../support/live.js";
import { newDatabase, ownerOf, serversOn, throughNonOwner, withPostgres } from "../../support/postgres.js";

withPostgres("an auction runs through a server that does not own it, on both transports", async () => {
  const server = await throughNonOwner();
  const auction = await openAuction(server, HARBOUR, {}, [4]);
  await auction.expectUndisturbed([auction.bot(0, { transport: "socket.io" }), ...auction.others(0)]);
  const direct = handleOn(server.owner, HARBOUR, auction);
  for (const path of ["", "/transcript", "/result.csv", "/debrief", "/nothing"])
    expect(await auction.host("GET", path)).toEqual(await direct.host("GET", path));
  const metrics = await fetch(`${server.origin}/metrics`, { headers: { authorization: `Bearer ${OPERATOR}` } });
  expect(await metrics.text()).toMatch(/^lotwise_passed_on_total{kind="socket"} [1-9]/m);
});

withPostgres("a seat is open in one place only, whichever servers she comes through", async () => {
  const server = await throughNonOwner();
  const sale = await openSale(server);
  const first = await sale.enter(sale.seats[0].token);
  await first.state();
  const second = await handleOn(server.owner, CLUB, sale).enter(sale.seats[0].token);
  expect(await first.next("error")).toMatchObject({ code: "replaced", fatal: true });
  await first.closed;
  second.socket.close();
  const host = await sale.enter(sale.tokens.host);
  const third = await sale.enter(sale.seats[1].token);
  await host.state(({ seats }) => seats[1].connected);
  third.socket.terminate();
  await host.state(({ seats }) => !seats[0].connected && !seats[1].connected);
});

withPostgres("long polling needs no sticky balancer", async () => {
  const [one, two, owner] = await serversOn(await newDatabase(), 3);
  const sale = await openSale(owner);
  const poll = async ({ origin }, sid, body) => {
    const address = `${origin}/socket.io/?EIO=4&transport=polling${sid ? `&sid=${sid}` : ""}`;
    return (await fetch(address, { method: body ? "POST" : "GET", body })).text();
  };
  const { sid } = JSON.parse((await poll(one)).slice(1));
  // A server hears of a newer one at its next renewal, or when it looks for that one's auction.
  await handleOn(two, CLUB, await openSale(one)).host("GET", "");
  expect(await poll(two, sid, "40")).toBe("ok");
  expect(await poll(two, sid)).toMatch(/^40/);
  const hello = { type: "hello", protocol: 2, auction: sale.id, token: sale.tokens.host };
  expect(await poll(two, sid, `42${JSON.stringify(["message", JSON.stringify(hello)])}`)).toBe("ok");
  expect(await poll(two, sid)).toContain("Kayak");
});

withPostgres("join codes work on every server, and wrong ones are rationed over all of them", async () => {
  const servers = await serversOn(await newDatabase(), 3);
  const sale = await openSale(servers[0]);
  const redeem = (code, at = 1) => call(servers[at % 3], "", "POST", "/join-code", { code });
  const statuses = async (code) =>
    (await Promise.all(Array.from({ length: 90 }, (_, at) => redeem(code, at)))).map(({ status }) => status);
  const { joinCode } = await sale.until();
  const { auction, token } = (await redeem(joinCode)).json;
  expect((await call(servers[2], token, "POST", `/auctions/${auction}/join`, { name: "Eve" })).status).toBe(200);
  expect(new Set(await statuses(joinCode))).toEqual(new Set([200]));
  await sale.host("POST", "/tokens/join");
  const second = (await sale.until()).joinCode;
  expect([(await redeem(joinCode)).status, (await redeem(second)).status]).toEqual([404, 200]);
  await sale.host("POST", "/start");
  expect([(await redeem(second)).status, (await redeem("\0")).status]).toEqual([404, 404]);

  const began = performance.now();
  const answers = await statuses("wrong");
  const refilled = ((performance.now() - began) / 60_000) * LIMITS.wrongCodesPerMinute;
  expect(new Set(answers)).toEqual(new Set([404, 429]));
  expect(answers.filter((status) => status === 404).length).toBeLessThanOrEqual(
    LIMITS.wrongCodesPerMinute + refilled + 1,
  );
});

withPostgres("photos, reruns, the debrief and deletion work when a series has several owners", async () => {
  const url = await newDatabase();
  const [one, two, three] = await serversOn(url, 3);
  const settings = { mechanism: "exact", autoStart: true };
  const created = (await call(one, OPERATOR, "POST", "/auctions", { auction: CLUB, dealValues: true, settings })).json;
  const first = handleOn(two, CLUB, created);
  const bytes = "GIF89a".padEnd(1_500_000, "x");
  const { photo } = (await first.host("POST", "/lots/0/photo", bytes)).json;
  for (const seat of [0, 1, 2, 3]) await first.lodge(seat, undefined, { keep: true });
  await first.finished();
  const watcher = await first.enter(first.seats[0].token);
  await watcher.state();
  const second = await first.rerun(settings);
  await watcher.state(({ next }) => next === second.id);
  await second.finished();

  await one.close();
  await first.host("GET", "");
  const elsewhere = handleOn(three, CLUB, second);
  await elsewhere.host("GET", "");
  expect([await ownerOf(url, first.id), await ownerOf(url, second.id)]).toEqual([two.origin, three.origin]);
  for (const run of [first, second])
    expect((await run.host("GET", "/debrief")).json.runs).toMatchObject(
      [first, second].map(({ id }) => ({ id, trueWelfare: 829.9 })),
    );

  const guest = await first.enter(first.tokens.screen);
  await guest.state();
  expect((await handleOn(three, CLUB, first).host("DELETE", "")).status).toBe(200);
  expect(await guest.next("error")).toMatchObject({ code: "not-found", fatal: true });
  for (const server of [two, three]) {
    expect((await call(server, OPERATOR, "GET", `/auctions/${first.id}`)).status).toBe(404);
    expect((await fetch(server.origin + photoPath(first.id, photo))).status).toBe(404);
    expect((await (await fetch(server.origin + photoPath(second.id, photo))).text()) === bytes).toBe(true);
  }
});

withPostgres("each server's own operator token opens the others' auctions, and a client is no server", async () => {
  const database = await newDatabase();
  const owner = await serverForTest({ database });
  const sale = await openSale(owner);
  const other = await serverForTest({ database });
  expect((await call(other, other.operatorToken, "GET", `/auctions/${sale.id}`)).status).toBe(200);
  for (const shown of ["", "guess guess"]) {
    const headers = { "lotwise-peer": shown };
    expect((await call(owner, sale.tokens.host, "GET", `/auctions/${sale.id}`, undefined, headers)).status).toBe(421);
    await expect(rawSocket(owner, { headers })).rejects.toThrow();
  }
  const stranger = await rawSocket(other);
  stranger.send({ type: "hello", protocol: 2, auction: "\0", token: "" });
  expect(JSON.parse((await once(stranger.socket, "message"))[0]).code).toBe("unauthorized");
});
