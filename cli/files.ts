import { accessSync, constants, createReadStream, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { invalidInput, LotwiseError, messageOf, within } from "../shared/basics/errors.js";
import { LIMITS } from "../shared/basics/limits.js";
import { PlacedError, validate } from "../shared/basics/validation.js";
import { checkSize, decodeText } from "../shared/files/decode.js";
import { FORMATS } from "../shared/files/formats/index.js";
import { JsonFile } from "../shared/files/json.js";
import { type AuctionRead, readAuctionWith } from "../shared/files/reader.js";
import { type FileOptions, type HeavyReaders, needsHeavyReaders } from "../shared/files/source.js";
import { awardRulesSchema } from "../shared/protocol/award-rules.js";
import type { Market } from "../shared/protocol/market.js";
import { sideOf } from "../shared/sides/registry.js";
import { readingInWords } from "../shared/words/reading.js";
import { type ReadFlags, readOptionsOf } from "./read-options.js";
import { note } from "./terminal.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

function fileError(path: string, error: unknown): LotwiseError {
  if (error instanceof LotwiseError) return error;
  return invalidInput(`${path}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}`);
}

/** `-` is standard input. Reading stops at the limit, since a pipe does not tell its size. */
export async function readBytes(path: string, mostBytes: number = LIMITS.fileBytes): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== "-") within(path, () => checkSize(statSync(path).size, mostBytes));
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      within(path, () => checkSize(size, mostBytes));
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError(path, error);
  }
  return Buffer.concat(chunks);
}

/** Loads them only for a file that needs them, which keeps the start of other runs short. */
export async function heavyReadersFor(content: Uint8Array): Promise<HeavyReaders> {
  return needsHeavyReaders(content) ? import("../shared/files/heavy.js") : {};
}

/** Adds the rules in a JSON list. A fault in them gets its place in that file. */
async function withRules(market: Market, path: string): Promise<Market> {
  const bytes = await readBytes(path);
  return within(path, () =>
    new JsonFile(decodeText(bytes, {}, () => undefined)).read((document) => {
      const added = validate(awardRulesSchema, document);
      try {
        sideOf(market).checkMarket({ ...market, rules: added });
      } catch (error) {
        throw error instanceof PlacedError ? new PlacedError(error.path.slice(1), error.reason) : error;
      }
      return { ...market, rules: validate(awardRulesSchema, [...(market.rules ?? []), ...added]) };
    }),
  );
}

/** Says on standard error how a table was taken. */
export async function readAuctionFile(
  path: string,
  flags: ReadFlags & Pick<FileOptions, "mechanism">,
): Promise<AuctionRead> {
  const content = await readBytes(path);
  const { reading, ...read } = readAuctionWith(await heavyReadersFor(content), content, {
    ...readOptionsOf(flags),
    mechanism: flags.rules ? undefined : flags.mechanism,
    fileName: path,
  });
  if (reading)
    note(readingInWords(FORMATS.find(({ name }) => name === read.format)?.title ?? "table", reading, read.market));
  for (const warning of read.warnings) note(`warning: ${warning}`);
  return flags.rules ? { ...read, market: await withRules(read.market, flags.rules) } : read;
}

/** Refuses before the work, not after it, and never lets an output replace the input. */
export function checkOutputs(outputs: readonly (string | undefined)[], input?: string): void {
  for (const path of outputs) {
    if (path === undefined) continue;
    try {
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
      const [target, source] = [path, input ?? ""].map((file) => statSync(file, { throwIfNoEntry: false }));
      if (target?.isDirectory()) throw invalidInput(`${path}: ${CAUSES.EISDIR}`);
      if (target?.isFile() && target.ino === source?.ino && target.dev === source.dev)
        throw invalidInput(`${path}: writing there would overwrite the input`);
    } catch (error) {
      throw fileError(path, error);
    }
  }
}

export function writeText(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}
