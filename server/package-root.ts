import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const root = dirname(createRequire(import.meta.url).resolve("#package"));

/** A file of the installed package. Workers and pages exist only as built files, also when tests run the source. */
export function packageFile(path: string): string {
  return join(root, path);
}
