import { expect, test } from "vitest";
import { parseLink } from "../../../shared/protocol/links.js";
import { openSale, serverForTest } from "../../support/live.js";

test("every download has the same links, which work beside the old ones until the seat's token is replaced", async () => {
  const sale = await openSale(await serverForTest());
  const download = async () => (await sale.host("POST", "/links.csv", { origin: "https://club.test" })).text;
  const text = await download();
  expect(await download()).toBe(text);
  const { origin, token } = parseLink("bid", text.split("\r\n")[2].split(",")[1]);
  const bo = await sale.enter(token);
  expect([origin, (await bo.state()).name, (await sale.viewOf(1)).name]).toEqual(["https://club.test", "Bo", "Bo"]);
  await sale.host("POST", "/seats/1/token");
  expect((await bo.next("error")).code).toBe("unauthorized");
  expect(await download()).not.toContain(token);
});
