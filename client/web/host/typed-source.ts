import { quote } from "../../../shared/basics/text.js";
import { nameSchema, PlacedError } from "../../../shared/basics/validation.js";
import { parseMarket } from "../../../shared/files/market.js";
import { lookalikes } from "../../../shared/files/names.js";
import { peopleIn } from "../../../shared/files/people.js";
import { sentence } from "../common/api.js";
import { fromFile, type Source } from "./file-source.js";
import { faultOfText } from "./lot-drafts.js";

const SHEET_HEADING = /^\s*"?(items?|lots?|name)"?\s*[,;\t]\s*"?(description|quantity|reserve)/i;

/** Adds the names in a box, one to a line, to what there is. A fault names the box and the line. */
function withNames(source: Source, list: "items" | "bidders", box: string, text: string): Source {
  const lines: { name: string; email?: string; number: number }[] = [];
  for (const [at, line] of text.split("\n").entries()) {
    try {
      const entries = line.trim() === "" ? [] : list === "bidders" ? peopleIn(line) : [{ name: line.trim() }];
      lines.push(...entries.map((entry) => ({ ...entry, number: at + 1 })));
    } catch (error) {
      return { fault: `${box}, line ${at + 1} (${quote(line.trim())}): ${sentence(error)}` };
    }
  }
  const { market = { items: [], bidders: [] }, warnings = [] } = source;
  if (lines.length === 0) return source;
  const place = (line?: (typeof lines)[number]): string => (line ? `${box}, line ${line.number}` : box);
  for (const line of lines) {
    const fault = faultOfText(nameSchema, line.name);
    if (fault) return { fault: `${place(line)} (${quote(line.name)}): ${fault}` };
  }
  try {
    const longer = parseMarket({
      ...market,
      [list]: [...market[list], ...lines.map(({ number: _, ...entry }) => entry)],
    });
    const known = new Set(lookalikes(market));
    const alike = lookalikes(longer).find((message) => !known.has(message));
    if (alike) return { fault: sentence(alike) };
    const isCommaList = lines.length === 1 && !lines[0].email && /[,;]/.test(lines[0].name);
    const advice = `“${lines[0].name}” counts as one name. If it is several, put each on a line of its own.`;
    return { market: longer, warnings: isCommaList ? [...warnings, advice] : warnings };
  } catch (error) {
    if (!(error instanceof PlacedError)) return { fault: sentence(error) };
    return { fault: `${place(lines[Number(error.path[1]) - market[list].length])}: ${sentence(error.reason)}` };
  }
}

/** A sheet that is pasted among the names is read as a sheet. */
export function fromTypedLots(text: string): Source {
  return SHEET_HEADING.test(text) ? fromFile({ content: text }) : withNames({}, "items", "Lots", text);
}

export function withPeople(source: Source, text: string): Source {
  return source.market ? withNames(source, "bidders", "People to invite", text) : source;
}

/** Bidders who come with values would be played by bots. */
export function withoutValues(source: Source): Source {
  const { market, warnings = [] } = source;
  if (!market?.bidders.some(({ valuation }) => valuation)) return source;
  return {
    market: { ...market, bidders: market.bidders.map(({ name, email }) => ({ name, email })) },
    warnings: [
      "In a sale people enter their own bids, so those in this file are left out, and each name gets a private link. To find the winners from the file’s bids, choose a live auction.",
      ...warnings,
    ],
  };
}
