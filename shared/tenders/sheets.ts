import type { SheetToWrite } from "../files/workbook/write.js";
import { type Item, quantityOf } from "../protocol/market.js";
import type { Proposal, Quotes, TenderResult } from "../protocol/tender-result.js";
import { offerInWords, takenInWords } from "../words/offer.js";
import { unitsInWords } from "../words/tender.js";
import { type Comparison, outlayOf } from "./comparison.js";

const inCurrency = (heading: string, currency?: string): string => (currency ? `${heading} (${currency})` : heading);

/** What a supplier fills in. It reads back as a table of quotes. */
export function bidSheet(
  items: readonly Item[],
  currency: string | undefined,
  priceOf: (lot: Item) => number | undefined,
): SheetToWrite {
  const shows = items.some(({ ceiling }) => ceiling !== undefined);
  return {
    name: "Bid sheet",
    rows: [
      ["Item", "Description", "Quantity", ...(shows ? ["Ceiling"] : []), inCurrency("Your price per unit", currency)],
      ...items.map((lot) => [
        lot.name,
        lot.description,
        quantityOf(lot),
        ...(shows ? [lot.ceiling] : []),
        priceOf(lot),
      ]),
    ],
  };
}

export interface Evaluated {
  items: readonly Item[];
  currency?: string;
  bidders: Quotes["bidders"];
  comparison: Comparison;
  award: Proposal | TenderResult;
  scenarios: readonly { name: string; rules: string[]; proposal?: Proposal }[];
}

/** The buyer's workbook: the award, the quotes, the scenarios and every offer in words. */
export function evaluationSheets({
  items,
  currency,
  bidders,
  comparison,
  award,
  scenarios,
}: Evaluated): SheetToWrite[] {
  const money = (heading: string): string => inCurrency(heading, currency);
  const { quotes, cheapest, singles, ceilings } = comparison;
  const winnersOf = (proposal: Proposal | TenderResult): string =>
    proposal.bidders.flatMap(({ name, bids }) => (bids.length > 0 ? name : [])).join("; ");
  const unitsOf = (units: Record<string, number>, { name }: Item): number | undefined =>
    Object.hasOwn(units, name) ? units[name] : undefined;
  const names = bidders.map(({ name }) => name);
  return [
    {
      name: "Award",
      rows: [
        ["Supplier", "Lots", money("Price"), money("Due"), "Handicap, %", "Bids taken"],
        ...award.bidders.map((each, at) => [
          each.name,
          unitsInWords(each.award),
          each.price,
          "due" in each ? each.due : undefined,
          bidders[at].handicap,
          takenInWords(bidders[at].offer ?? { bids: [] }, each.bids)
            .join("; ")
            .slice(0, 32_000),
        ]),
        [],
        [
          "This award, with unbought lots at their ceilings",
          undefined,
          award.cost === null ? undefined : outlayOf(award, items),
        ],
        ["Each lot from its cheapest single quote", undefined, "total" in singles ? singles.total : undefined],
        ["Every lot at its ceiling", undefined, ceilings],
      ],
    },
    {
      name: "Units by lot",
      rows: [
        ["Item", "Quantity", "Not bought", ...names],
        ...items.map((lot) => [
          lot.name,
          quantityOf(lot),
          unitsOf(award.unbought, lot),
          ...names.map((_, at) => unitsOf(award.bidders[at]?.award ?? {}, lot)),
        ]),
      ],
    },
    {
      name: "Quotes for whole lots",
      rows: [
        ["Item", "Quantity", money("Ceiling per unit"), "Cheapest", ...names],
        ...items.map((lot, item) => [
          lot.name,
          quantityOf(lot),
          lot.ceiling,
          names[cheapest[item] ?? -1],
          ...quotes[item].map(({ whole }) => whole?.price),
        ]),
      ],
    },
    {
      name: "Scenarios",
      rows: [
        ["Scenario", "Rules", money("Cost, with handicaps"), "Suppliers"],
        ...scenarios.map(({ name, rules, proposal }) => [
          name,
          rules.join("; "),
          proposal?.cost ?? undefined,
          proposal && (proposal.cause ?? winnersOf(proposal)),
        ]),
      ],
    },
    {
      name: "Offers",
      rows: [
        ["Supplier", "Offer"],
        ...bidders.flatMap(({ name, offer }) =>
          (offer ? offerInWords(offer) : ["No offer."]).map((words) => [name, words.slice(0, 32_000)]),
        ),
      ],
    },
  ];
}
