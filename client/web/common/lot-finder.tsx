import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import { groupBy } from "../../../shared/bundles/bundles.js";
import { Button } from "./controls.js";
import { matching, type Searchable } from "./lots.js";

const MANY_LOTS = 12;
const UNCATEGORISED = "Other";

interface Findable extends Searchable {
  item: number;
}

/** An order that she can choose. */
export interface Order<T> {
  title: string;
  compare(a: T, b: T): number;
}

interface Options<T> {
  /** The first is the usual one. */
  orders?: readonly Order<T>[];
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
  { own, always, orders = [], page = 200 }: Options<T> = {},
): { above: JSX.Element | false; found: T[]; below: JSX.Element | false } {
  const [wanted, setWanted] = useState("");
  const [only, setOnly] = useState(false);
  const [category, setCategory] = useState<string>();
  const [orderTitle, setOrder] = useState("");
  const [most, setMost] = useState(page);
  const bar = useRef<HTMLDivElement>(null);
  // A lot must not vanish under her fingers when she empties or mends its field.
  const held = useRef(new Set<string>());
  const order = orders.find(({ title }) => title === orderTitle) ?? orders[0];
  const sorted = order ? lots.toSorted(order.compare) : [...lots];
  const categories = groupBy(lots, (lot) => lot.category ?? UNCATEGORISED);
  if (lots.length <= MANY_LOTS) return { above: false, found: sorted, below: false };

  const fits = matching(wanted);
  const isWanted = (lot: T): boolean =>
    fits(lot) &&
    (!only || Boolean(own?.items.has(lot.item))) &&
    (!category || (lot.category ?? UNCATEGORISED) === category);
  const all = sorted.filter((lot) => isWanted(lot) || held.current.has(lot.name));
  const listed = new Set(all.slice(0, most));
  const found = sorted.filter((lot) => listed.has(lot) || always?.has(lot.item));
  for (const { name } of found) held.current.add(name);

  const look = (text: string, ownOnly: boolean, within?: string): void => {
    held.current.clear();
    setCategory(within);
    setWanted(text);
    setOnly(ownOnly);
    setMost(page);
    const list = bar.current?.parentElement;
    if (list && list.getBoundingClientRect().top < 0) list.scrollIntoView();
  };
  const narrowed = only || category !== undefined || wanted.trim() !== "";
  const chip = (title: string, size: number, within?: string): JSX.Element => (
    <button
      key={title}
      type="button"
      class="chip"
      aria-pressed={category === within}
      onClick={() => look("", false, within)}
    >
      {title} <span>{size}</span>
    </button>
  );
  const above = (
    <>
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
      {(categories.size > 1 || orders.length > 1) && (
        <div class="lot-filters">
          {orders.length > 1 && (
            <select
              aria-label="Order of the lots"
              value={order.title}
              onChange={(event) => setOrder(event.currentTarget.value)}
            >
              {orders.map(({ title }) => (
                <option key={title}>{title}</option>
              ))}
            </select>
          )}
          {categories.size > 1 && [
            chip("All", lots.length),
            ...[...categories].map(([name, some]) => chip(name, some.length, name)),
          ]}
        </div>
      )}
    </>
  );
  const below = (
    <div class="row apart">
      <p class="muted small" role="status">
        {found.length === 0 ? "No lot matches." : `Showing ${found.length} of ${count(lots.length, "lot")}.`}
      </p>
      {all.length > most && <Button onClick={() => setMost(most + 2 * page)}>Show more lots</Button>}
      {narrowed && (
        <Button look="quiet" onClick={() => look("", false)}>
          Show all lots
        </Button>
      )}
    </div>
  );
  return { above, found, below };
}
