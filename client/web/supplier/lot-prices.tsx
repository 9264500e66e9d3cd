import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { inFull, written } from "../../../shared/basics/locale.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import { Button, Field } from "../common/controls.js";
import { useLotFinder } from "../common/lot-finder.js";
import { Description } from "../common/lot-view.js";
import { bandKey, type DraftProps, type LotDraft, NO_TERMS, type Terms, withLot } from "./offer-draft.js";

export const GROUP_HINT = "Of the lots and packages that you give the same label, you are awarded at most one.";

export function Query({ text }: { text?: string }): JSX.Element | null {
  return text ? <p class="lot-note low">Is this price right? It is {text}.</p> : null;
}

function LotRow({ lot, own, ...props }: DraftProps & { lot: DraftProps["items"][number]; own: LotDraft }): JSX.Element {
  const { currency, draft, faults, queries, change } = props;
  const { name, ceiling } = lot;
  const [first, ...later] = own.bands;
  const [opened, setOpened] = useState(false);
  const hasMore = later.length > 0 || `${own.group}${first.least}${first.most}${first.fixed}` !== "";
  const several = quantityOf(lot) > 1;
  const set = (news: Partial<LotDraft>): void => change(withLot(draft, { ...own, ...news }));
  const field = (
    band: number,
    which: keyof Terms,
  ): Pick<Parameters<typeof Field>[0], "value" | "fault" | "onInput"> => ({
    value: own.bands[band][which],
    fault: faults.get(`${bandKey(name, band)} ${which}`),
    onInput(text) {
      // The fields must not fold away as she empties the last of them.
      if (which !== "price") setOpened(true);
      set({ bands: own.bands.with(band, { ...own.bands[band], [which]: text }) });
    },
  });
  const terms = [
    several && `${written(quantityOf(lot))} needed`,
    ceiling !== undefined && `ceiling ${inFull(ceiling)}${several ? " each" : ""}`,
  ];
  return (
    <li class={first.price.trim() ? "lot-view quote marked" : "lot-view quote"}>
      <div class="lot-words">
        <strong>{name}</strong>
        <p class="lot-terms">{terms.filter(Boolean).join(", ")}</p>
        <Description text={lot.description} of={name} />
        {lot.photo && <img class="lot-photo" loading="lazy" src={photoPath(props.id, lot.photo)} alt={name} />}
        {!opened && !hasMore && (
          <button
            type="button"
            class="lot-more more-terms"
            aria-label={`More terms for ${name}`}
            onClick={() => setOpened(true)}
          >
            More terms
          </button>
        )}
      </div>
      <Field
        kind="cell"
        label={`Price${several ? " per unit" : ""} for ${name}${currency ? `, in ${currency}` : ""}`}
        placeholder="No offer"
        {...field(0, "price")}
      />
      <Query text={queries.get(bandKey(name, 0))} />
      {(opened || hasMore) && (
        <fieldset class="lot-units stack tight">
          <legend class="unseen">Terms for {name}</legend>
          {own.bands.map((_, band) => (
            <div key={band} class="stack tight">
              {band > 0 && <p class="joint">or else, for every unit of a larger order</p>}
              <div class="terms">
                {band > 0 && <Field kind="number" label="Price per unit" {...field(band, "price")} />}
                {several && <Field kind="number" label="From units" placeholder="1" {...field(band, "least")} />}
                {several && (
                  <Field
                    kind="number"
                    label="Up to units"
                    placeholder={own.bands[band + 1] ? "Next band" : "All"}
                    {...field(band, "most")}
                  />
                )}
                {(several || first.fixed) && (
                  <Field kind="number" label="Fixed charge" placeholder="None" {...field(band, "fixed")} />
                )}
              </div>
              {band > 0 && <Query text={queries.get(bandKey(name, band))} />}
            </div>
          ))}
          <div class="row">
            {several && (
              <Button look="quiet" onClick={() => set({ bands: [...own.bands, NO_TERMS] })}>
                Add a band
              </Button>
            )}
            {later.length > 0 && (
              <Button look="danger" onClick={() => set({ bands: own.bands.slice(0, -1) })}>
                Remove the last band
              </Button>
            )}
          </div>
          <Field
            label="Either-or label"
            hint={GROUP_HINT}
            value={own.group}
            fault={faults.get(`${bandKey(name, 0)} group`)}
            onInput={(group) => set({ group })}
          />
        </fieldset>
      )}
    </li>
  );
}

/** The lots, each with her price for one unit. */
export function LotPrices(props: DraftProps): JSX.Element {
  const { items, draft, faults, queries } = props;
  const byName = new Map(draft.lots.map((lot) => [lot.name, lot]));
  const lots = items.map((lot, item) => ({ ...lot, item }));
  const numbersOf = (fits: (name: string) => boolean): Set<number> =>
    new Set(lots.filter(({ name }) => fits(name)).map(({ item }) => item));
  const marked = new Set(
    [...queries.keys(), ...[...faults.keys()].map((key) => key.replace(/ \w+$/, ""))].map((key) =>
      key.replace(/^band \d+ of /, ""),
    ),
  );
  const { above, found, below } = useLotFinder(lots, {
    own: { title: "Priced only", items: numbersOf((name) => Boolean(byName.get(name)?.bands[0].price)) },
    always: numbersOf((name) => marked.has(name)),
    page: 50,
  });
  return (
    <div class="stack tight">
      {above}
      <ul class="lot-list">
        {found.map((lot) => (
          <LotRow
            key={lot.name}
            {...props}
            lot={lot}
            own={byName.get(lot.name) ?? { name: lot.name, bands: [NO_TERMS], group: "" }}
          />
        ))}
      </ul>
      {below}
    </div>
  );
}
