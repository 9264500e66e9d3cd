import { expect, test } from "vitest";
import { jsonOf, lotwise, scratchFile } from "../../support/commands.js";

test("a SATS model takes only a seed, which is a whole number", async () => {
  const { stdout, stderr } = await lotwise("generate", "gsvm", "--seed", "10", "--bidders", "3");
  expect(stderr).toMatch(/fixed size/);
  const result = await jsonOf("run", scratchFile("gsvm.json", stdout), "--mechanism", "exact");
  expect(result.objective).toBeCloseTo(473.6037836, 6);
  expect((await lotwise("generate", "lsvm", "--seed", "spring")).stderr).toMatch(/must be a whole number/);
});

test("generate writes a file that check classifies, with a witness", async () => {
  const file = scratchFile("clique.json");
  await lotwise("generate", "clique", "--size", "2", "--out", file);
  expect((await jsonOf("check", file)).bidders[0]).toMatchObject({
    class: "subadditive",
    witness: { misses: "xos" },
    guarantees: [{ rounding: "guiding-graph", fraction: 0.5 }],
  });
  const wide = scratchFile(
    "wide.json",
    (await lotwise("generate", "coverage", "--bidders", "1", "--items", "40")).stdout,
  );
  expect((await lotwise("check", wide)).stdout).toMatch(/at least submodular, by its type/);
});
