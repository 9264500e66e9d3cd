import { SaxesParser } from "saxes";
import { LIMITS } from "../../basics/limits.js";
import { damaged } from "./zip.js";

const STEP_BYTES = 65_536;

export type Attributes = Record<string, string | undefined>;

export interface XmlVisitor {
  /** `path` ends with this element. Names have lost their prefix. */
  open?(name: string, attributes: Attributes, path: readonly string[]): void;
  text?(text: string, path: readonly string[]): void;
  close?(name: string): void;
  isDone?(): boolean;
}

/** Walks a document without building it. The parser expands no entities of a document's own. */
export function walkXml(bytes: Uint8Array | undefined, visitor: XmlVisitor): void {
  if (!bytes) return;
  const parser = new SaxesParser({ position: false, xmlns: false });
  const path: string[] = [];
  parser.on("error", () => {
    throw damaged();
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (path.push(name.slice(name.indexOf(":") + 1)) > LIMITS.nesting) throw damaged();
    visitor.open?.(path[path.length - 1], attributes, path);
  });
  parser.on("text", (text) => visitor.text?.(text, path));
  parser.on("cdata", (text) => visitor.text?.(text, path));
  parser.on("closetag", () => {
    const name = path.pop() ?? "";
    visitor.close?.(name);
  });
  const decoder = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8");
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    parser.write(decoder.decode(bytes.subarray(at, at + STEP_BYTES), { stream: true }));
    if (visitor.isDone?.()) return;
  }
  parser.close();
}

/** The attributes of each element of this name and parent. */
export function elements(bytes: Uint8Array | undefined, parent: string, name: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(bytes, {
    open: (each, attributes, path) => void (each === name && path.at(-2) === parent && found.push(attributes)),
  });
  return found;
}
