import * as z from "zod";
import { LotwiseError } from "./errors.js";
import { LIMITS } from "./limits.js";
import { listOf, quote, UNPRINTABLE } from "./text.js";

export type Path = readonly PropertyKey[];

/** A refusal that knows where in a JSON document its cause lies, so that a file reader can add the line. */
export class PlacedError extends LotwiseError {
  constructor(
    readonly path: Path,
    readonly reason: string,
    code: "invalid-input" | "too-large" = "invalid-input",
  ) {
    super(code, path.length > 0 ? `${describePath(path)}: ${reason}` : reason);
  }
}

function describePath(path: Path): string {
  const step = (key: PropertyKey): string => {
    if (typeof key !== "string") return `[${String(key)}]`;
    return /^[A-Za-z_]\w{0,40}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
  };
  return path.map(step).join("").replace(/^\./, "");
}

function faultOfName(name: string): string | undefined {
  if (name === "") return "a name cannot be empty";
  if (name.length > LIMITS.nameLength) return `a name can have at most ${LIMITS.nameLength} characters`;
  if (UNPRINTABLE.test(name)) return "a name cannot hold line breaks or control characters";
  return name === "__proto__" ? "this name is reserved" : undefined;
}

export const nameSchema = z
  .string()
  .overwrite((name) => name.trim().normalize())
  .refine((name) => !faultOfName(name), { error: ({ input }) => faultOfName(String(input)) });

export const amountSchema = z
  .number()
  .min(0, "cannot be negative")
  .max(LIMITS.amount, `cannot be above ${LIMITS.amount.toExponential()}`);

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  object: "an object",
  record: "an object",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const oneOf = (options: readonly unknown[]): string => `must be one of ${options.join(", ")}`;
  switch (issue.code) {
    case "unrecognized_keys":
      return `unknown field ${listOf(issue.keys.map(quote), 3)}`;
    case "invalid_type":
      if (issue.input === undefined) return "is missing";
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${typeof issue.input === "string" ? `, not the text ${quote(issue.input)}` : ""}`;
    case "invalid_value":
      return oneOf(issue.values);
    case "invalid_union":
      return Array.isArray(issue.options) ? oneOf(issue.options) : "has none of the allowed forms";
    case "too_small":
      return `must ${issue.origin === "number" ? "be" : "have a length of"} ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
    case "too_big":
      return `must ${issue.origin === "number" ? "be" : "have a length of"} at most ${issue.maximum}`;
    default:
      return undefined;
  }
}

function toError(issues: readonly z.core.$ZodIssue[], parent: Path): PlacedError {
  // A misspelt field is also a missing one, and the misspelling is the better clue.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parent, ...issue.path];
  if (issue.code === "invalid_key") return toError(issue.issues, path);
  if (issue.code === "unrecognized_keys") return new PlacedError([...path, issue.keys[0]], issue.message);
  if (issue.code === "invalid_union") {
    const nearest = issue.errors.find(([first]) => first.code !== "invalid_type" || first.path.length > 0);
    if (nearest) return toError(nearest, path);
  }
  return new PlacedError(
    path,
    issue.message,
    issue.code === "too_big" && issue.origin === "array" ? "too-large" : undefined,
  );
}

/** Parses `input`, or throws its first fault with the place. */
export function validate<T>(schema: z.ZodType<T>, input: unknown): T {
  const parsed = schema.safeParse(input, { error: explain });
  if (parsed.success) return parsed.data;
  throw toError(parsed.error.issues, []);
}

/** Refuses deep nesting before any recursive parser sees it. */
export function checkNesting(json: string): void {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const code = json.charCodeAt(index);
    if (inString) {
      if (code === 0x5c) index++;
      else if (code === 0x22) inString = false;
    } else if (code === 0x22) inString = true;
    else if (code === 0x5d || code === 0x7d) depth--;
    else if ((code === 0x5b || code === 0x7b) && ++depth > LIMITS.nesting) {
      throw new LotwiseError("too-large", `JSON may be nested at most ${LIMITS.nesting} levels deep`);
    }
  }
}

/** Parses JSON that arrived from another machine. */
export function parseUntrustedJson(text: string): unknown {
  checkNesting(text);
  try {
    return JSON.parse(text);
  } catch {
    throw new LotwiseError("invalid-input", "this is not valid JSON");
  }
}
