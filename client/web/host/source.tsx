import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import busRoutes from "../../../examples/bus-routes.csv?raw";
import harbourBerths from "../../../examples/harbour-berths.json?raw";
import marketStalls from "../../../examples/market-stalls.csv?raw";
import { messageOf } from "../../../shared/errors.js";
import { checkSize, type ReadOptions } from "../../../shared/files/decode.js";
import { toMarket } from "../../../shared/files/market.js";
import { readAuction } from "../../../shared/files/read.js";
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
  { value: "file", title: "Use a file or paste", notes: ["A sheet of values, a bid table, CATS or JSON."] },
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

const linesOf = (text: string): string[] => text.split("\n").filter((line) => line.trim() !== "");

function fromForm(lots: string, people: string): Source {
  if (linesOf(lots).length === 0) return {};
  const commaLists = [lots, people].filter((text) => linesOf(text).length === 1 && /[,;]/.test(text));
  const warnings = commaLists.map((text) => `“${text.trim()}” counts as one name. Put each on a line of its own.`);
  try {
    return { market: toMarket({ items: linesOf(lots), bidders: linesOf(people).map((name) => ({ name })) }), warnings };
  } catch (error) {
    return { fault: sentence(error instanceof PlacedError ? error.reason : error) };
  }
}

function fromFile(content: Uint8Array | string, fileName: string, name: string | undefined, decimal = ""): Source {
  try {
    const { market, warnings } = readAuction(content, {
      fileName,
      decimal: (decimal || undefined) as ReadOptions["decimal"],
    });
    return { market: { name, ...market }, warnings };
  } catch (error) {
    return { fault: messageOf(error).replace(/give --decimal.*/, "choose the decimal mark above.") };
  }
}

export function SourceCard({ onSource }: { onSource(source: Source): void }): JSX.Element {
  const [way, setWay] = useState<(typeof WAYS)[number]["value"]>("form");
  const [lots, setLots] = useState("");
  const [people, setPeople] = useState("");
  const [example, setExample] = useState(EXAMPLES[0].value);
  const [given, setGiven] = useState<{ content: Uint8Array | string; fileName?: string }>({ content: "" });
  const [decimal, setDecimal] = useState("");
  const action = useAction();

  const source = useMemo((): Source => {
    if (way === "form") return fromForm(lots, people);
    if (way === "example")
      return fromFile(example, "The example", EXAMPLES.find(({ value }) => value === example)?.title);
    return given.content === ""
      ? {}
      : fromFile(given.content, given.fileName ?? "The pasted text", given.fileName?.replace(/\.\w+$/, ""), decimal);
  }, [way, lots, people, example, given, decimal]);
  useEffect(() => onSource(source), [source]);

  const open = async (file: File): Promise<void> => {
    setGiven({ content: "" });
    checkSize(file.size, LIMITS.fileBytes);
    setGiven({ content: new Uint8Array(await file.arrayBuffer()), fileName: file.name });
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
          {warning.replace(" or give --encoding", "")}
        </Notice>
      ))}
    </Card>
  );
}
