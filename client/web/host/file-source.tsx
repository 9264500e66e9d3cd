import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { messageOf } from "../../../shared/basics/errors.js";
import { LIMITS } from "../../../shared/basics/limits.js";
import { checkSize, isZip, type ReadOptions } from "../../../shared/files/decode.js";
import { readAuctionWith } from "../../../shared/files/reader.js";
import { type HeavyReaders, needsHeavyReaders, type StatedLot } from "../../../shared/files/source.js";
import type { Market } from "../../../shared/protocol/market.js";
import { useAction } from "../common/api.js";
import { Field, FileDrop, Select } from "../common/controls.js";
import { Notice } from "../common/layout.js";

export interface Source {
  market?: Market;
  stated?: StatedLot[];
  warnings?: string[];
  fault?: string;
}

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

export function fromFile({ content, fileName, heavy = {}, encoding }: Given, name?: string, decimal = ""): Source {
  try {
    const { market, stated, warnings } = readAuctionWith(heavy, content, {
      fileName: fileName ?? "The pasted text",
      encoding: encoding || undefined,
      decimal: (decimal || undefined) as ReadOptions["decimal"],
    });
    return { market: { name, ...market }, stated, warnings: warnings.map(withoutFlags) };
  } catch (error) {
    return { fault: withoutFlags(messageOf(error)) };
  }
}

/** The fields for a dropped or pasted file, and what was read from it. */
export function useFileSource(hint: string): [JSX.Element, Source] {
  const [given, setGiven] = useState<Given>({ content: "" });
  const [decimal, setDecimal] = useState("");
  const action = useAction();
  const source = useMemo((): Source => {
    if (given.content === "") return { fault: action.fault || undefined };
    return fromFile(given, given.fileName?.replace(/\.\w+$/, ""), decimal);
  }, [given, decimal, action.fault]);

  const open = async (file: File): Promise<void> => {
    setGiven({ content: "" });
    checkSize(file.size, LIMITS.fileBytes);
    const content = new Uint8Array(await file.arrayBuffer());
    const heavy = needsHeavyReaders(content) ? await import("./host-readers.js") : undefined;
    setGiven({ content, fileName: file.name, heavy, isLegacy: heavy && !isZip(content) });
  };

  const fields = (
    <div class="columns">
      <div class="stack">
        <FileDrop
          hint={given.fileName ? `Now using ${given.fileName}.` : hint}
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
        placeholder={"Item,Description,Quantity,Reserve\nKayak,Two seats,1,200\nTicket,Gala night,40,15"}
        value={typeof given.content === "string" ? given.content : ""}
        onInput={(content) => setGiven({ content })}
      />
    </div>
  );
  return [fields, source];
}

export function SourceNotices({ fault, warnings = [] }: Source): JSX.Element {
  return (
    <>
      <Notice tone="error">{fault}</Notice>
      {warnings.slice(0, 5).map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
    </>
  );
}
