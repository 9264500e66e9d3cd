import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { messageOf } from "../../../shared/basics/errors.js";
import { isZip } from "../../../shared/files/decode.js";
import { readAuctionWith } from "../../../shared/files/reader.js";
import type { HeavyReaders, SourceOptions, StatedLot } from "../../../shared/files/source.js";
import type { Reading } from "../../../shared/files/tables/roles.js";
import type { Market } from "../../../shared/protocol/market.js";
import { useAction, withoutFlags } from "../common/api.js";
import { Button, Field, FileDrop, Select } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { openFile } from "../common/open-file.js";
import { TablePreview } from "./table-preview.js";

export interface Source {
  market?: Market;
  stated?: StatedLot[];
  warnings?: string[];
  fault?: string;
  /** How a table was taken, even one that was refused, and the sheets of its workbook. */
  reading?: Reading;
  sheets?: string[];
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
  sheet?: string;
  roles?: Record<string, string>;
}

const REMEDIES = {
  decimal: "choose the decimal mark above",
  encoding: "choose the encoding above",
  sheet: "choose it above",
  buy: "make the auction a tender",
  role: "Choose its role in the table above.",
};

export function fromFile(
  given: Given,
  name?: string,
  options: Pick<SourceOptions, "decimal" | "buy" | "currency"> = {},
): Source {
  const { content, fileName = "The pasted text", heavy = {}, encoding, sheet, roles } = given;
  const shown: Pick<Source, "reading" | "sheets"> = {};
  try {
    const { market, stated, warnings } = readAuctionWith(heavy, content, {
      ...{ ...options, fileName, sheet, roles },
      encoding: encoding || undefined,
      onReading: (reading, sheets) => Object.assign(shown, { reading, sheets }),
    });
    if (market.side === "buy" && !options.buy)
      return { fault: `${fileName} is a tender. Choose that kind of auction above.` };
    return {
      ...shown,
      market: { name, ...market },
      stated,
      warnings: warnings.map((each) => withoutFlags(each, REMEDIES)),
    };
  } catch (error) {
    return { ...shown, fault: withoutFlags(messageOf(error), REMEDIES) };
  }
}

const EXAMPLES = {
  sell: "Item,Description,Quantity,Reserve\nKayak,Two seats,1,200\nTicket,Gala night,40,15",
  buy: "Item,Quantity,Ceiling\nGloves,5000,0.50\nAprons,200,9",
};

/** The fields for a dropped or pasted file, and what was read from it. */
export function useFileSource(
  hint: string,
  { side = "sell", currency }: Pick<Market, "side" | "currency"> = {},
): [JSX.Element, Source] {
  const [given, setGiven] = useState<Given>({ content: "" });
  const [decimal, setDecimal] = useState("");
  const action = useAction();
  const buy = side === "buy";
  const source = useMemo((): Source => {
    if (given.content === "") return { fault: action.fault || undefined };
    return fromFile(given, given.fileName?.replace(/\.\w+$/, ""), {
      buy,
      currency,
      decimal: (decimal || undefined) as SourceOptions["decimal"],
    });
  }, [given, decimal, action.fault]);
  const open = async (file: File): Promise<void> => {
    setGiven({ content: "" });
    const { content, heavy } = await openFile(file);
    setGiven({ content, fileName: file.name, heavy, isLegacy: heavy && !isZip(content) });
  };
  // Under another header, the other rows and columns may be other things.
  const setRole = (key: string, role: string): void =>
    setGiven({ ...given, roles: { ...(role !== "header" && given.roles), [key]: role } });
  const { reading, sheets = [] } = source;

  const fields = (
    <>
      <div class="columns">
        <div class="stack">
          <FileDrop
            hint={given.fileName ? `Now using ${given.fileName}.` : hint}
            onFile={(file) => action.run(() => open(file))}
          />
          <Select label="Decimal mark" value={decimal} options={DECIMALS} onChange={setDecimal} />
          {sheets.length > 1 && (
            <Select
              label="Sheet"
              value={sheets[0]}
              options={sheets.toSorted().map((value) => ({ value, title: value }))}
              onChange={(sheet) => setGiven({ ...given, sheet, roles: undefined })}
            />
          )}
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
          placeholder={EXAMPLES[side]}
          value={typeof given.content === "string" ? given.content : ""}
          onInput={(content) => setGiven({ content })}
        />
      </div>
      {reading && <TablePreview reading={reading} buy={buy} onRole={setRole} />}
      {given.roles && (
        <div>
          <Button look="quiet" onClick={() => setGiven({ ...given, roles: undefined })}>
            Undo my changes to the roles
          </Button>
        </div>
      )}
    </>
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
