import { defineConfig } from "vitest/config";

const project = (name: string, include: string[], seconds: number, exclude: string[] = []) => ({
  test: { name, include, exclude, testTimeout: 1000 * seconds, hookTimeout: 1000 * seconds },
});

/** These start no process and no browser. */
const QUICK = ["test/shared/**/*.test.ts", "test/server/{mechanism,audit,study}/**/*.test.ts"];
/** Exhaustive, or they change a registry that the quick tests share. */
const THOROUGH = [
  "test/shared/valuations/units.test.ts",
  "test/server/mechanism/{registry,conduct.units}.test.ts",
  "test/server/mechanism/payments/{vcg.truthfulness,core,ranges}.test.ts",
  "test/server/mechanism/lp/precision.test.ts",
  "test/server/mechanism/exact/exact.test.ts",
  "test/server/audit/verify.test.ts",
  "test/shared/markets/sats.test.ts",
];
const BROWSER = ["test/client/web/**/*.test.ts"];
const PACKAGE = ["test/package/*.test.ts"];

// The timeouts only end a test that hangs. No test measures speed.
export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { ...project("quick", QUICK, 120, THOROUGH).test, isolate: false } },
      project("thorough", THOROUGH, 120),
      project("live", ["test/**/*.test.ts"], 120, [...QUICK, ...BROWSER, ...PACKAGE]),
      project("browser", BROWSER, 300),
      project("package", PACKAGE, 600),
    ],
  },
});
