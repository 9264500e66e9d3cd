import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./controls.js";

/** The start of a long list, and a button for more. Entries that `stay` are shown wherever they stand. */
export function useSomeOf<T>(
  all: readonly T[],
  first: number,
  stays: (entry: T) => boolean = () => false,
): [T[], JSX.Element | false] {
  const [most, setMost] = useState(first);
  const shown = all.filter((entry, at) => at < most || stays(entry));
  const more = shown.length < all.length && (
    <div>
      <Button look="quiet" onClick={() => setMost(most + 100)}>
        Show more ({(all.length - shown.length).toLocaleString("en")} not shown)
      </Button>
    </div>
  );
  return [shown, more];
}
