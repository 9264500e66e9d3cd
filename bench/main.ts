import { benchArchive } from "./archive.js";
import { benchConnections } from "./connections.js";
import { benchCrowd } from "./crowd.js";
import { benchDeployments } from "./deployments.js";
import { benchGuidingGraph } from "./guiding-graph.js";
import { benchSizes, benchSpeedUp } from "./lottery.js";
import { benchAgreed, benchCore, benchDial, benchExact, benchTenders } from "./markets.js";
import { MACHINE } from "./measure.js";
import { benchMechanisms } from "./mechanisms.js";
import { benchOrValuation } from "./or-valuation.js";
import { benchPage } from "./page.js";

const BENCHES: Record<string, (files: string[]) => Promise<void>> = {
  "speed-up": benchSpeedUp,
  sizes: benchSizes,
  crowd: benchCrowd,
  deployments: benchDeployments,
  connections: benchConnections,
  archive: benchArchive,
  agreed: benchAgreed,
  dial: benchDial,
  exact: benchExact,
  tenders: benchTenders,
  core: benchCore,
  "guiding-graph": benchGuidingGraph,
  mechanisms: benchMechanisms,
  or: benchOrValuation,
  page: benchPage,
};

const [chosen, ...files] = process.argv.slice(2);
if (chosen === undefined || chosen in BENCHES) {
  console.log(MACHINE);
  for (const [name, bench] of Object.entries(BENCHES)) if (name === (chosen ?? name)) await bench(files);
} else {
  console.error(
    `Usage: npm run bench [-- ${Object.keys(BENCHES).join(" | ")}]\nAfter "agreed", "exact", "tenders" or "core", name files to use them in place of generated markets.`,
  );
  process.exitCode = 1;
}
