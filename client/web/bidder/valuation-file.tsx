import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../../shared/basics/limits.js";
import { checkSize } from "../../../shared/files/decode.js";
import { useAction, withoutFlags } from "../common/api.js";
import { Button, FileDrop } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import type { FieldsProps } from "./draft.js";

/** While a file is in use it takes the place of the form, which keeps what she typed. */
export function ValuationFile({ auction, bidder, draft, change }: FieldsProps): JSX.Element {
  const action = useAction();
  const [warnings, setWarnings] = useState<string[]>([]);
  const read = async (file: File): Promise<void> => {
    change({ kind: "form", file: null });
    checkSize(file.size, LIMITS.fileBytes);
    const { readValuationWith } = await import("../../../shared/files/reader.js");
    const content = new Uint8Array(await file.arrayBuffer());
    const found = readValuationWith({}, content, {
      fileName: file.name,
      bidder,
      items: auction.items,
      currency: auction.currency,
      lodged: auction.settings.sealed,
    });
    change({ kind: "file", file: { name: file.name, valuation: found.valuation } });
    setWarnings(found.warnings);
  };
  return (
    <>
      <FileDrop
        hint="A CSV sheet with your row in it, or a valuation in JSON. The file is read on this device."
        onFile={(file) => action.run(() => read(file))}
      />
      <Notice tone="error">{withoutFlags(action.fault)}</Notice>
      {draft.kind === "file" && (
        <Notice>
          {draft.file &&
            `Using ${draft.file.name}, and nothing that you typed. Check below that it says what you mean.`}{" "}
          <Button look="quiet" onClick={() => change({ kind: "form", file: null })}>
            Type my bids instead
          </Button>
        </Notice>
      )}
      <Notice tone="warning">{draft.file && withoutFlags(warnings.join(" "))}</Notice>
    </>
  );
}
