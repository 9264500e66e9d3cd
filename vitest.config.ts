import { defineConfig } from "vitest/config";

const project = (name: string, include: string[], seconds: number, exclude: string[] = []) => ({
  test: { name, include, exclude, testTimeout: 1000 * seconds, hookTimeout: 1000 * seconds },
});

// The timeouts only end a test that hangs. No test measures speed.
export default defineConfig({
  test: {
    projects: [
      project("node", ["test/**/*.test.ts"], 120, ["test/browser/**", "test/package/**"]),
      project("browser", ["test/browser/*.test.ts"], 240),
      project("package", ["test/package/*.test.ts"], 600),
    ],
  },
});
