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

const ENTRY_URL = "?entry-url";

/**
 * Vite bundles a worker apart, with its own copy of all that it imports. As one more entry of this build, it shares
 * chunks with the pages, and a phone downloads them once. It must then be started as a module.
 */
const entryUrl: Plugin = {
  name: "entry-url",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(ENTRY_URL)) return null;
    const reference = this.emitFile({ type: "chunk", id: id.slice(0, -ENTRY_URL.length) });
    return `export default import.meta.ROLLUP_FILE_URL_${reference};`;
  },
};

export default defineConfig({
  root,
  logLevel: "warn",
  plugins: [entryUrl, precompress],
  build: {
    outDir,
    // docs/bidding.md states these. Syntax is lowered to them, but nothing is polyfilled: Safari 16.4 is the first with
    // lookbehind in patterns, Firefox 121 with :has(), and Chrome 110 with toSorted().
    target: ["chrome110", "edge110", "firefox121", "safari16.4", "ios16.4"],
    emptyOutDir: true,
    // The content security policy allows nothing inline.
    assetsInlineLimit: 0,
    // The largest chunk is the detector of code pages, which the host's page loads only for a file that needs it.
    chunkSizeWarningLimit: 1500,
    license: { fileName: "licenses.md" },
    rolldownOptions: { input: [join(root, "host.html"), join(root, "bidder.html")] },
  },
});
