import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import busRoutes from "../../../examples/bus-routes.csv?raw";
import harbourBerths from "../../../examples/harbour-berths.json?raw";
import marketStalls from "../../../examples/market-stalls.csv?raw";
import { messageOf } from "../../../shared/errors.js";
import { checkSize, isZip, type ReadOptions } from "../../../shared/files/decode.js";
import { toMarket } from "../../../shared/files/market.js";
import { lookalikes } from "../../../shared/files/names.js";
import { readAuctionWith } from "../../../shared/files/reader.js";
import { type HeavyReaders, needsHeavyReaders } from "../../../shared/files/source.js";
import { LIMITS } from "../../../shared/limits.js";
import type { Market } from "../../../shared/protocol/market.js";
import { PlacedError } from "../../../shared/validation.js";
import { sentence, useAction } from "../common/api.js";
import { Choices, Field, FileDrop, Select } from "../common/controls.js";
import { Card, Notice } from "../common/layout.js";

export interface Source {
  market?: Market;
  warnings?: string[];
  fault?: string;
}

const WAYS = [
  { value: "form", title: "Type the lots", notes: ["People then say what the lots are worth to them."] },
  { value: "example", title: "Start from an example", notes: ["Comes with bots to bid against."] },
  { value: "file", title: "Use a file or paste", notes: ["Values or bids in CSV or Excel, CATS or JSON."] },
] as const;

const EXAMPLES = [
  { value: harbourBerths, title: "Harbour berths", notes: ["8 lots, and five clubs and firms with different needs."] },
  { value: marketStalls, title: "Market stalls", notes: ["6 pitches, and traders with budgets and limits."] },
  { value: busRoutes, title: "Bus routes", notes: ["5 routes that are worth more in packages."] },
];

const DECIMALS = [
  { value: "", title: "Work it out from the file" },
  { value: "point", title: "Point, as in 1,234.50" },
  { value: "comma", title: "Comma, as in 1.234,50" },
];

const ENCODINGS = [
  { value: "", title: "Work it out from the file" },
  { value: "windows-1252", title: "Western European" },
  { value: "macintosh", title: "Western European (Mac)" },
  { value: "windows-1250", title: "Central European" },
  { value: "windows-1257", title: "Baltic" },
  { value: "windows-1254", title: "Turkish" },
  { value: "windows-1253", title: "Greek" },
  { value: "windows-1251", title: "Cyrillic" },
  { value: "windows-1255", title: "Hebrew" },
  { value: "windows-1256", title: "Arabic" },
  { value: "windows-874", title: "Thai" },
  { value: "gb18030", title: "Chinese, simplified" },
  { value: "big5", title: "Chinese, traditional" },
  { value: "shift_jis", title: "Japanese" },
  { value: "euc-kr", title: "Korean" },
];

interface Given {
  content: Uint8Array | string;
  fileName?: string;
  heavy?: HeavyReaders;
  /** Whether the file is text in a code page, and so its encoding can be chosen. */
  isLegacy?: boolean;
  encoding?: string;
}

const withoutFlags = (message: string): string =>
  message
    .replace(/give --decimal.*/, "choose the decimal mark above.")
    .replace("give --encoding", "choose the encoding above.");

const linesOf = (text: string): string[] => text.split("\n").filter((line) => line.trim() !== "");

function fromForm(lots: string, people: string): Source {
  if (linesOf(lots).length === 0) return {};
  const commaLists = [lots, people].filter((text) => linesOf(text).length === 1 && /[,;]/.test(text));
  const warnings = commaLists.map((text) => `“${text.trim()}” counts as one name. Put each on a line of its own.`);
  try {
    const market = toMarket({ items: linesOf(lots), bidders: linesOf(people).map((name) => ({ name })) });
    const [alike] = lookalikes(market);
    return alike ? { fault: sentence(alike) } : { market, warnings };
  } catch (error) {
    return { fault: sentence(error instanceof PlacedError ? error.reason : error) };
  }
}

function fromFile({ content, fileName, heavy = {}, encoding }: Given, name: string | undefined, decimal = ""): Source {
  try {
    const { market, warnings } = readAuctionWith(heavy, content, {
      fileName: fileName ?? "The pasted text",
      encoding: encoding || undefined,
      decimal: (decimal || undefined) as ReadOptions["decimal"],
    });
    return { market: { name, ...market }, warnings };
  } catch (error) {
    return { fault: withoutFlags(messageOf(error)) };
  }
}

export function SourceCard({ onSource }: { onSource(source: Source): void }): JSX.Element {
  const [way, setWay] = useState<(typeof WAYS)[number]["value"]>("form");
  const [lots, setLots] = useState("");
  const [people, setPeople] = useState("");
  const [example, setExample] = useState(EXAMPLES[0].value);
  const [given, setGiven] = useState<Given>({ content: "" });
  const [decimal, setDecimal] = useState("");
  const action = useAction();

  const source = useMemo((): Source => {
    if (way === "form") return fromForm(lots, people);
    if (way === "example")
      return fromFile(
        { content: example, fileName: "The example" },
        EXAMPLES.find(({ value }) => value === example)?.title,
      );
    return given.content === "" ? {} : fromFile(given, given.fileName?.replace(/\.\w+$/, ""), decimal);
  }, [way, lots, people, example, given, decimal]);
  useEffect(() => onSource(source), [source]);

  const open = async (file: File): Promise<void> => {
    setGiven({ content: "" });
    checkSize(file.size, LIMITS.fileBytes);
    const content = new Uint8Array(await file.arrayBuffer());
    const heavy = needsHeavyReaders(content) ? await import("./host-readers.js") : undefined;
    setGiven({ content, fileName: file.name, heavy, isLegacy: heavy && !isZip(content) });
  };

  return (
    <Card title="1. What is for sale?">
      <Choices label="Where do the lots come from?" value={way} options={WAYS} onChange={setWay} />
      {way === "form" && (
        <div class="columns">
          <Field
            kind="lines"
            label="Lots, one to a line"
            placeholder={"North quay\nSouth quay\nBoat shed"}
            hint="Name identical things once. You give their quantity below."
            value={lots}
            onInput={setLots}
          />
          <Field
            kind="lines"
            label="People to invite, one to a line"
            hint="Optional: people can also join by a link or a QR code."
            value={people}
            onInput={setPeople}
          />
        </div>
      )}
      {way === "example" && <Choices label="Which example?" value={example} options={EXAMPLES} onChange={setExample} />}
      {way === "file" && (
        <div class="columns">
          <div class="stack">
            <FileDrop
              hint={
                given.fileName ? `Now using ${given.fileName}.` : "In a sheet, bidders go in rows and lots in columns."
              }
              onFile={(file) => action.run(() => open(file))}
            />
            <Select label="Decimal mark" value={decimal} options={DECIMALS} onChange={setDecimal} />
            {given.isLegacy && (
              <Select
                label="Encoding"
                value={given.encoding ?? ""}
                options={ENCODINGS}
                onChange={(encoding) => setGiven({ ...given, encoding })}
              />
            )}
          </div>
          <Field
            kind="lines"
            label="Or paste it here"
            placeholder={"Bidder,North quay,Boat shed\nFerry,1400,200\nDive club,300,480"}
            value={typeof given.content === "string" ? given.content : ""}
            onInput={(content) => setGiven({ content })}
          />
        </div>
      )}
      <Notice tone="error">{source.fault ?? (way === "file" && action.fault)}</Notice>
      {source.warnings?.slice(0, 5).map((warning) => (
        <Notice key={warning} tone="warning">
          {withoutFlags(warning)}
        </Notice>
      ))}
    </Card>
  );
}
