import { expect, test } from "vitest";
import { LIMITS } from "../../../shared/basics/limits.js";
import { call, openSale, serverForTest } from "../../support/live.js";

test("a join code seats a newcomer, until the join token is replaced or the auction starts", async () => {
  const server = await serverForTest();
  const sale = await openSale(server);
  const redeem = (code) => call(server, "", "POST", "/join-code", { code });
  const join = async (token, name) => (await call(server, token, "POST", `/auctions/${sale.id}/join`, { name })).status;
  const { joinCode } = await sale.until();
  const { auction, token } = (await redeem(joinCode.toLowerCase().replace("-", " "))).json;
  expect([auction, await join(token, "Eve"), await join(joinCode, "Fay")]).toEqual([sale.id, 200, 401]);
  await sale.host("POST", "/tokens/join");
  expect([(await redeem(joinCode)).status, await join(token, "Fay")]).toEqual([404, 401]);
  const second = (await sale.until()).joinCode;
  expect((await redeem(second)).status).toBe(200);
  await sale.host("POST", "/start");
  expect((await redeem(second)).status).toBe(404);
});

test("wrong codes are rationed, and right ones are not", async () => {
  const server = await serverForTest();
  const { joinCode } = await (await openSale(server)).until();
  const statuses = async (code) => {
    const tries = Array.from({ length: 2 * LIMITS.wrongCodesPerMinute }, () =>
      call(server, "", "POST", "/join-code", { code }),
    );
    return new Set((await Promise.all(tries)).map(({ status }) => status));
  };
  expect(await statuses(joinCode)).toEqual(new Set([200]));
  expect(await statuses("wrong")).toEqual(new Set([404, 429]));
});
