import { expect, test } from "vitest";
import { BIN, jsonOf, launch, scratchFolder } from "../support/commands.js";

test("the demo holds a whole auction, offers a free seat and keeps serving", async () => {
  const demo = launch(process.execPath, [BIN, "serve", "--demo", "--port", "0", "--data", scratchFolder()]);
  const [, seat] = await demo.printed(
    /\(exact\).*\(lottery\).*Lots sold +8 +\d\n.*(http:\/\/127.0.0.1:\d+\/bid\/\S+).*Keep this link to yourself:\s+http\S+#\S{24}/s,
  );
  expect((await jsonOf("bot", seat, "examples/valuation.json")).faults).toEqual([]);
  expect(await demo.kill("SIGINT")).toBe(0);
});
