import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

const root = resolve("client/web");
const outDir = resolve("dist/web");

/** The server sends these as they are, so a room of phones costs it no compressing. */
const precompress: Plugin = {
  name: "precompress",
  closeBundle() {
    const assets = join(outDir, "assets");
    for (const file of readdirSync(assets))
      writeFileSync(join(assets, `${file}.gz`), gzipSync(readFileSync(join(assets, file)), { level: 9 }));
  },
};

export default defineConfig({
  root,
  logLevel: "warn",
  plugins: [precompress],
  build: {
    outDir,
    emptyOutDir: true,
    // The content security policy allows nothing inline.
    assetsInlineLimit: 0,
    // The largest chunk is the detector of code pages, which the host's page loads only for a file that needs it.
    chunkSizeWarningLimit: 1500,
    license: { fileName: "licenses.md" },
    rolldownOptions: { input: [join(root, "host.html"), join(root, "bidder.html")] },
  },
});
