import type { JSX } from "preact";
import { Button } from "../common/controls.js";
import { LotPicker } from "../common/lot-picker.js";
import { type FieldsProps, lotsValued } from "./draft.js";

/** Groups of the lots that she has bid on, of which she wants only one each. A lot can be in one group. */
export function EitherOrFields({ auction, draft, change }: FieldsProps): JSX.Element {
  const { eitherOr } = draft;
  const valued = lotsValued(draft);
  return (
    <>
      {eitherOr.map((group, at) => {
        const open = valued.filter((item) => group.includes(item) || !eitherOr.some((other) => other.includes(item)));
        const ticked = group.filter((item) => valued.includes(item));
        return (
          <div class="part stack tight" key={at}>
            <LotPicker
              label={`Either-or ${at + 1}: I want only one of these`}
              lots={open.map((item) => ({ item, name: auction.items[item].name, most: 1 }))}
              picked={{ items: ticked }}
              onChange={({ items }) => change({ eitherOr: eitherOr.with(at, items) })}
            />
            {ticked.length < 2 && (
              <p class="muted small">
                {open.length < 2 ? "First enter an amount beside two or more lots." : "Tick two or more."}
              </p>
            )}
            <div>
              <Button look="danger" onClick={() => change({ eitherOr: eitherOr.toSpliced(at, 1) })}>
                Remove either-or {at + 1}
              </Button>
            </div>
          </div>
        );
      })}
    </>
  );
}
