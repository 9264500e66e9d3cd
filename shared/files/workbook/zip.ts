import { gzipSync, Unzip, UnzipInflate } from "fflate";
import { invalidInput, LotwiseError } from "../../basics/errors.js";

const MOST_UNPACKED_BYTES = 64 * 2 ** 20;
const MOST_FILES = 10_000;
/** A step unpacks to at most about a thousand times this. */
const STEP_BYTES = 4096;

export function damaged(): LotwiseError {
  return invalidInput("this workbook or ZIP archive is damaged or cut short. Save the sheet as CSV, or again as .xlsx");
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The unpacker checks no sums, and a damaged digit would be a wrong bid. */
function checkSums(archive: Uint8Array, files: Iterable<Uint8Array>): void {
  const view = viewOf(archive);
  const listed = new Set<number>();
  // Each entry of the archive's directory begins with PK\1\2, and has its CRC-32 at offset 16.
  for (let at = 0; at + 20 <= archive.length; at++)
    if (view.getUint32(at) === 0x504b0102) listed.add(view.getUint32(at + 16));
  if (listed.size === 0) throw damaged();
  for (const file of files) {
    // The gzip format ends with the same sum, and then the length.
    const packed = gzipSync(file, { level: 0 });
    if (!listed.has(viewOf(packed).getUint32(packed.length - 8))) throw damaged();
  }
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** The `wanted` files, by lower-case path. It counts the bytes as they come, since the sizes that an archive states can lie. */
export function unzip(archive: Uint8Array, wanted: RegExp): Map<string, Uint8Array> {
  const parts = new Map<string, Uint8Array[]>();
  let [size, count] = [0, 0];
  const unpacker = new Unzip((file) => {
    if (++count > MOST_FILES) throw new LotwiseError("too-large", `a workbook can have at most ${MOST_FILES} parts`);
    const path = file.name.replaceAll("\\", "/").toLowerCase();
    if (!wanted.test(path)) return;
    const chunks: Uint8Array[] = [];
    parts.set(path, chunks);
    file.ondata = (error, chunk) => {
      if (error) throw error;
      size += chunk.length;
      if (size > MOST_UNPACKED_BYTES)
        throw new LotwiseError(
          "too-large",
          `this workbook unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`,
        );
      chunks.push(chunk);
    };
    file.start();
  });
  unpacker.register(UnzipInflate);
  try {
    for (let at = 0; at < archive.length; at += STEP_BYTES)
      unpacker.push(archive.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= archive.length);
  } catch (error) {
    throw error instanceof LotwiseError ? error : damaged();
  }
  const files = new Map([...parts].map(([path, chunks]) => [path, joined(chunks)]));
  checkSums(archive, files.values());
  return files;
}
