import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate, verifyTranscript } from "../../../server/index.js";
import { HARBOUR, openAuction, serverForTest } from "../../support/live.js";
import { FEE } from "../../support/raffle.js";

test("a mechanism that one file registers runs live, gives receipts, verifies and simulates", async () => {
  const auction = await openAuction(await serverForTest(), HARBOUR, { mechanism: "raffle" }, [3, 4]);
  const outcomes = await Promise.all(auction.others());
  expect(outcomes.flatMap(({ faults }) => faults)).toEqual([]);
  const transcript = (await auction.host("GET", "/transcript")).json;
  const { result } = await verifyTranscript(
    transcript,
    outcomes.map(({ receipt }) => receipt),
  );
  expect(result).toMatchObject({ mechanism: "raffle", revenue: FEE });
  expect(result.bidders.filter(({ items }) => items.length > 0)).toHaveLength(1);

  transcript.result.bidders.find(({ payment }) => payment > 0).payment = 0;
  await expect(verifyTranscript(transcript)).rejects.toThrow(/payment is stated as 0/);
  expect((await simulate(HARBOUR, { mechanism: "raffle", trials: 20 })).revenue).toEqual({ mean: FEE, margin: 0 });
});

test("no source file asks which mechanism is running", () => {
  const sources = ["shared", "server", "client", "cli"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => join(folder, file)),
  );
  expect(sources.length).toBeGreaterThan(100);
  const asks = /([=!]==|case) "(lottery|exact|allocate)"/;
  expect(sources.filter((file) => asks.test(readFileSync(file, "utf8")))).toEqual([]);
});
