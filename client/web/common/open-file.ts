import { LIMITS } from "../../../shared/basics/limits.js";
import { checkSize } from "../../../shared/files/decode.js";
import { type HeavyReaders, needsHeavyReaders } from "../../../shared/files/source.js";

/** A file's bytes, with the readers of workbooks and code pages if it needs them. */
export async function openFile(file: File): Promise<{ content: Uint8Array; heavy?: HeavyReaders }> {
  checkSize(file.size, LIMITS.fileBytes);
  const content = new Uint8Array(await file.arrayBuffer());
  return { content, heavy: needsHeavyReaders(content) ? await import("./late-readers.js") : undefined };
}
