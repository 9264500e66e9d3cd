import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { jsonOf, scratchFile, scratchFolder } from "../../support/commands.js";
import { HARBOUR } from "../../support/live.js";

test("simulate writes JSON, CSV and a self-contained report, in which names stay text", async () => {
  const folder = scratchFolder();
  const names = ["<img src=x onerror=alert(1)>", "=1+1"];
  const market = {
    ...HARBOUR,
    name: "</title><script>",
    bidders: HARBOUR.bidders.map((bidder, seat) => ({ ...bidder, name: names[seat] ?? bidder.name })),
  };
  const outputs = ["--csv", join(folder, "s.csv"), "--html", join(folder, "s.html")];
  const study = await jsonOf(
    "simulate",
    scratchFile("m.json", market),
    "--trials",
    "50",
    "--seed",
    "1",
    "--compare",
    "--deviate",
    ...outputs,
  );
  expect(study).toMatchObject({ k: 5, trials: 50, objective: expect.closeTo(991.3, 1) });
  expect(Object.keys(study.bidders[0])).toEqual(
    expect.arrayContaining(["name", "share", "vcgPayment", "meanValue", "meanPayment"]),
  );
  expect(Math.max(...study.deviations.map(({ expectedGain }) => expectedGain))).toBe(0);

  expect(readFileSync(join(folder, "s.csv"), "utf8")).toContain(`lottery,,"'=1+1",honest,464`);
  const { document } = parseHTML(readFileSync(join(folder, "s.html"), "utf8"));
  expect(
    ["svg", "table", "img, script, link, [src], [href]"].map((selector) => document.querySelectorAll(selector).length),
  ).toEqual([3, 3, 0]);
  expect(document.querySelector("td").textContent).toBe(names[0]);
});
