import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { invalidInput, LotwiseError } from "../basics/errors.js";
import { quote } from "../basics/text.js";
import { checkNesting, type Path, PlacedError } from "../basics/validation.js";

function positionOf(text: string, offset: number): string {
  const before = text.slice(0, offset);
  return `line ${before.split("\n").length}, column ${offset - before.lastIndexOf("\n")}`;
}

function syntaxError(text: string): LotwiseError {
  const errors: ParseError[] = [];
  parseTree(text, errors, { disallowComments: true });
  if (errors.length === 0) return invalidInput("this is not valid JSON");
  const [{ error, offset, length }] = errors;
  const cause = printParseErrorCode(error)
    .replace(/\B(?=[A-Z])/g, " ")
    .toLowerCase();
  const found = length > 0 ? quote(text.slice(offset, offset + length)) : "the end of the file";
  return invalidInput(`${positionOf(text, offset)}: this is not valid JSON: ${cause} at ${found}`);
}

/** `JSON.parse` would keep only the last of two equal keys, and so lose a value without a word. */
function checkKeys(text: string): void {
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(property, offset) {
      const key = property.trim().normalize();
      const keys = open[open.length - 1];
      const fault = key === "__proto__" ? "is a reserved name" : keys.has(key) && "is given twice";
      if (fault) throw invalidInput(`${positionOf(text, offset)}: ${quote(key)} ${fault}`);
      keys.add(key);
    },
  });
}

/** A quick look that spares most files the slow one: each key written must have become one plain key. */
function hasDoubtfulKeys(text: string, document: unknown): boolean {
  const plainKeys = (value: unknown): number => {
    if (typeof value !== "object" || value === null) return 0;
    const own = Array.isArray(value)
      ? []
      : Object.keys(value).filter((key) => key !== "__proto__" && key === key.trim().normalize());
    return Object.values(value).reduce((total: number, child) => total + plainKeys(child), own.length);
  };
  return plainKeys(document) !== text.match(/"\s*:/g)?.length;
}

function offsetOf(text: string, path: Path): number {
  const root = parseTree(text);
  const steps = path.filter((step) => typeof step !== "symbol");
  for (let length = steps.length; root && length > 0; length--) {
    const node = findNodeAtLocation(root, steps.slice(0, length));
    if (node) return node.parent?.type === "property" ? node.parent.offset : node.offset;
  }
  return 0;
}

export function looksLikeJson(text: string): boolean {
  return /^\s*(\/\/.*\n\s*)*(\{|\[\s*["{\]])/.test(text);
}

export class JsonFile {
  readonly document: unknown;

  constructor(private readonly text: string) {
    checkNesting(text);
    try {
      this.document = JSON.parse(text);
    } catch {
      throw syntaxError(text);
    }
    if (hasDoubtfulKeys(text, this.document)) checkKeys(text);
  }

  /** Any refusal by `interpret` gains its line and column. */
  read<T>(interpret: (document: unknown) => T): T {
    try {
      return interpret(this.document);
    } catch (error) {
      if (!(error instanceof PlacedError)) throw error;
      throw new LotwiseError(error.code, `${positionOf(this.text, offsetOf(this.text, error.path))}: ${error.message}`);
    }
  }
}
