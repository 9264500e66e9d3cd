import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import { Button } from "./controls.js";
import { matching } from "./lots.js";

const MANY_LOTS = 12;

interface Findable {
  item: number;
  name: string;
  description?: string;
}

interface Options {
  /** Her own lots, and what the button that shows only them says. */
  own?: { title: string; items: ReadonlySet<number> };
  /** Shown whatever she looks for, such as lots with a fault. */
  always?: ReadonlySet<number>;
  /** How many are shown at first. */
  page?: number;
}

/** Narrows a long list of lots. `above` and `below` go around the list, and are empty while it is short. */
export function useLotFinder<T extends Findable>(
  lots: readonly T[],
  { own, always, page = 200 }: Options = {},
): { above: JSX.Element | false; found: T[]; below: JSX.Element | false } {
  const [wanted, setWanted] = useState("");
  const [only, setOnly] = useState(false);
  const [most, setMost] = useState(page);
  const bar = useRef<HTMLDivElement>(null);
  // A lot must not vanish under her fingers when she empties or mends its field.
  const held = useRef(new Set<string>());
  if (lots.length <= MANY_LOTS) return { above: false, found: [...lots], below: false };

  const fits = matching(wanted);
  const all = lots.filter((lot) => (fits(lot) && (!only || own?.items.has(lot.item))) || held.current.has(lot.name));
  const listed = new Set(all.slice(0, most));
  const found = lots.filter((lot) => listed.has(lot) || always?.has(lot.item));
  for (const { name } of found) held.current.add(name);

  const look = (text: string, ownOnly: boolean): void => {
    held.current.clear();
    setWanted(text);
    setOnly(ownOnly);
    setMost(page);
    const list = bar.current?.parentElement;
    if (list && list.getBoundingClientRect().top < 0) list.scrollIntoView();
  };
  const narrowed = only || wanted.trim() !== "";
  const above = (
    <div class="lot-finder" ref={bar}>
      <input
        type="text"
        inputMode="search"
        autocomplete="off"
        aria-label="Find a lot"
        placeholder="Find a lot"
        value={wanted}
        onInput={(event) => look(event.currentTarget.value, only)}
        // Enter would send the form around it.
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
      />
      {own && (
        <button type="button" class="button" aria-pressed={only} onClick={() => look(wanted, !only)}>
          {own.title}
        </button>
      )}
    </div>
  );
  const below = (
    <div class="row apart">
      <p class="muted small" role="status">
        {found.length === 0 ? "No lot matches." : `Showing ${found.length} of ${count(lots.length, "lot")}.`}
      </p>
      {all.length > most && (
        <Button look="quiet" onClick={() => setMost(most + page)}>
          Show more lots
        </Button>
      )}
      {narrowed && (
        <Button look="quiet" onClick={() => look("", false)}>
          Show all lots
        </Button>
      )}
    </div>
  );
  return { above, found, below };
}
