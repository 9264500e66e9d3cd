import { type Command, InvalidArgumentError, Option } from "commander";
import { LIMITS } from "../shared/basics/limits.js";
import type { ReadOptions } from "../shared/files/decode.js";
import { wholeNumber } from "./flag-values.js";

function addSupply(text: string, earlier: ReadOptions["supply"] = {}): ReadOptions["supply"] {
  const entries = Object.entries(earlier);
  // A name may hold a comma, so only one that follows a count parts two lots.
  for (const part of text.split(/(?<==\s*\d+\s*),/)) {
    const [, name, units] = /^(.+)=(.*)$/.exec(part)?.map((each) => each.trim()) ?? [];
    if (!name) throw new InvalidArgumentError("It must be a lot's name and its number of units, as in A=6,B=4.");
    if (entries.some(([other]) => other === name)) throw new InvalidArgumentError("It names a lot twice.");
    entries.push([name, wholeNumber(1, LIMITS.units)(units)]);
  }
  return Object.fromEntries(entries);
}

function addRole(text: string, earlier: ReadOptions["roles"] = {}): ReadOptions["roles"] {
  const [, name, role] = /^(.+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be a column or row and its role, as in "Phone=ignore".');
  return { ...earlier, [name]: role };
}

/** As Commander names them. */
export type ReadFlags = Omit<ReadOptions, "roles"> & { role?: ReadOptions["roles"]; rules?: string };

export function readOptionsOf({ encoding, decimal, supply, role, sheet, buy }: ReadFlags): ReadOptions {
  return { encoding, decimal, supply, roles: role, sheet, buy };
}

export function withTermsOptions(command: Command): Command {
  return command
    .option("--buy", "read a table as a buyer's lots and her suppliers' quotes")
    .option("--rules <file>", "add rules for the award, from a JSON list");
}

export function withReadOptions(command: Command): Command {
  return command
    .option("--encoding <name>", "the file's encoding if it is not Unicode, such as windows-1250")
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, where the file's numbers leave it open").choices([
        "point",
        "comma",
      ]),
    )
    .option("--supply <lot=count>", "how many units a lot has, where the file does not say: A=6,B=4", addSupply)
    .option(
      "--role <name=role>",
      'what a table\'s column or row is, as in "Phone=ignore" or "row 5=reserve"; can be repeated',
      addRole,
    )
    .option("--sheet <name>", "the sheet of a workbook");
}
