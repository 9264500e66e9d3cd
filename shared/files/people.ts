import { invalidInput, within } from "../basics/errors.js";
import { validate } from "../basics/validation.js";
import { emailSchema } from "../protocol/market.js";

/** In angle brackets, whatever has an @. Outside them it also needs a domain, so that "Pat @ home" is a name. */
const ADDRESS = /("[^"]*"\s*(?=<)|<[^<>]*@[^<>]*>|\(?[^\s<>(),;"]+@[^\s<>(),;"]+\.[^\s<>(),;"]+\)?)/;

const LONGEST_LINE = 20_000;

const addressIn = (text: string): string =>
  within("the address", () => validate(emailSchema, text.replace(/^[<(]?\s*(?:mailto:)?|[>)]$/gi, "")));

const tidy = (text: string): string =>
  text
    .replace(/^[\s,;:]+|[\s,;:–-]+$/g, "")
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/\s+/g, " ");

/** The part before the @ stands in for a missing name, since names are shown on a screen and addresses are not. */
const nameFrom = (email: string): string =>
  email
    .replace(/[+@].*/, "")
    .replace(/[._]+/g, " ")
    .replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());

/**
 * The people on one line of a list: `Ann`, `Ann <ann@example.org>`, two cells of a sheet in either order, or several
 * as a mail program copies them. Throws for an address that could not be sent to.
 */
export function peopleIn(line: string): { name: string; email?: string }[] {
  if (line.length > LONGEST_LINE) throw invalidInput("this line is too long. Put each person on a line of her own");
  const [emails, texts]: string[][] = [[], [""]];
  for (const [at, piece] of line.split(ADDRESS).entries()) {
    // A name in quotes may hold anything, even an address.
    if (at % 2 === 0 || piece.startsWith('"')) texts[emails.length] += piece;
    else texts[emails.push(addressIn(piece))] = "";
  }
  if (emails.length === 0) return [{ name: line.trim() }];
  const names = texts.map(tidy);
  const nameFollows = names[0] === "" && names.at(-1) !== "";
  const people = emails.flatMap((email, at) => {
    const name = names[nameFollows ? at + 1 : at];
    // A mail program writes the address twice where it knows no name.
    if (name === "" && email === emails[at - 1]) return [];
    return { name: name === "" || name === email ? nameFrom(email) : name, email };
  });
  const rest = nameFollows ? "" : names.at(-1);
  return rest ? [...people, { name: rest }] : people;
}
