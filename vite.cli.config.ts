import { defineConfig } from "vite";

// Loading some hundred small modules took a quarter of a short auction's time, so the command is bundled.
// Only what every run needs goes in; the rest stays an ordinary dependency.
export default defineConfig({
  logLevel: "warn",
  ssr: {
    noExternal: ["zod", "commander", "papaparse", "jsonc-parser", "seedrandom", "@noble/hashes", "ws"],
    resolve: { mainFields: ["module", "main"] },
  },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/bin",
    license: { fileName: "licenses.md" },
    rolldownOptions: { input: { lotwise: "cli/main.ts" }, external: ["bufferutil", "utf-8-validate"] },
  },
});
