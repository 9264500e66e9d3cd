import { defineConfig } from "vitest/config";

const project = (name: string, include: string[], seconds: number, exclude: string[] = []) => ({
  test: { name, include, exclude, testTimeout: 1000 * seconds, hookTimeout: 1000 * seconds },
});

/** These start no process and no browser. */
const QUICK = ["test/shared/**/*.test.ts", "test/server/{mechanism,audit,study}/**/*.test.ts"];
const BROWSER = ["test/client/web/**/*.test.ts"];
const PACKAGE = ["test/package/*.test.ts"];

// The timeouts only end a test that hangs. No test measures speed.
export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      project("quick", QUICK, 120),
      project("live", ["test/**/*.test.ts"], 120, [...QUICK, ...BROWSER, ...PACKAGE]),
      project("browser", BROWSER, 300),
      project("package", PACKAGE, 600),
    ],
  },
});
