import type { JSX } from "preact";
import { inFull, written } from "../../../../shared/basics/locale.js";
import { count, timesName } from "../../../../shared/basics/text.js";
import { figure } from "../../../../shared/money/money.js";
import { quantityOf } from "../../../../shared/protocol/market.js";
import type { Proposal, Quotes } from "../../../../shared/protocol/tender-result.js";
import type { Announcement } from "../../../../shared/protocol/views.js";
import type { Comparison, Quote } from "../../../../shared/tenders/comparison.js";
import { useLotSearch } from "../../common/controls.js";
import { Fold } from "../../common/fold.js";
import { Card, Scroll } from "../../common/layout.js";
import { OfferInWords } from "../../common/offer-in-words.js";
import { useSomeOf } from "../../common/some-of.js";

interface Props {
  auction: Announcement;
  bidders: Quotes["bidders"];
  comparison: Comparison;
  award?: Pick<Proposal, "bidders">;
}

const rounded = (price: number): string =>
  inFull(Number(price.toPrecision(Math.max(4, Math.ceil(Math.log10(price + 1)) + 2))));

function QuoteCell({
  quote,
  units,
  won,
  cheapest,
  currency,
}: {
  quote: Quote;
  units: number;
  won?: number;
  cheapest: boolean;
  currency?: string;
}): JSX.Element {
  const { whole, perUnit, packages } = quote;
  const notes = [
    whole && units > 1 && `${rounded(whole.price / units)} each`,
    perUnit !== undefined && `part, from ${rounded(perUnit)} each`,
    packages > 0 && `in ${count(packages, "package")}`,
    won && (won === units ? "✓ awarded" : `✓ awarded ${written(won)}`),
  ];
  const Price = cheapest ? "strong" : "span";
  return (
    <td class={won ? "figure awarded" : "figure"}>
      <Price>{whole ? figure(whole.price, currency) : "–"}</Price>
      {notes.map(
        (note) =>
          note && (
            <div key={note} class="muted small">
              {note}
            </div>
          ),
      )}
    </td>
  );
}

/** The quotes side by side, lot by lot. */
export function QuotesTable({ auction, bidders, comparison, award }: Props): JSX.Element {
  const { items, currency } = auction;
  const [searchBox, found] = useLotSearch(items.map((lot, item) => ({ ...lot, item })));
  const [shown, more] = useSomeOf(found, 40);
  const awards = bidders.map((_, at) => new Map(Object.entries(award?.bidders[at]?.award ?? {})));
  return (
    <Card title="The quotes, lot by lot">
      <p class="muted small">
        Each supplier’s price for all of a lot, bought on its own{currency && `, in ${currency}`}. The lowest is in
        bold. Packages, and charges and discounts on a whole offer, can make another one the better buy.
      </p>
      {searchBox}
      <Scroll label="Quotes by lot and supplier">
        <table class="wide" aria-label="Quotes">
          <thead>
            <tr>
              <th scope="col">Lot</th>
              {bidders.map(({ name }) => (
                <th key={name} scope="col" class="figure">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ item, ...lot }) => (
              <tr key={lot.name}>
                <th scope="row">
                  {timesName(lot.name, quantityOf(lot))}
                  {lot.ceiling !== undefined && (
                    <div class="muted small">ceiling {figure(lot.ceiling * quantityOf(lot), currency)}</div>
                  )}
                </th>
                {comparison.quotes[item].map((quote, at) => (
                  <QuoteCell
                    key={at}
                    quote={quote}
                    units={quantityOf(lot)}
                    won={awards[at].get(lot.name)}
                    cheapest={comparison.cheapest[item] === at}
                    currency={currency}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroll>
      {more}
      {bidders.map(
        ({ name, offer }) =>
          offer && (
            <Fold key={name} title={`The whole offer of ${name}`}>
              <OfferInWords auction={auction} offer={offer} label={`The offer of ${name}`} />
            </Fold>
          ),
      )}
    </Card>
  );
}
