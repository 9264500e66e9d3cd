import { nameKey } from "../../basics/text.js";
import { type Sign, signOf } from "../../money/currency-signs.js";
import type { ColumnRole } from "./roles.js";

// What a heading, or the name of a row, says by itself. No list knows them all: contents.ts and summaries.ts look at
// the cells, and the user has the last word.

/** A role, or what may come to one of several in different layouts. */
export type Meaning =
  | ColumnRole
  /** Of a bidder or of a lot. */
  | "name"
  /** On money or on lots. */
  | "limit"
  /** A bid, unless there is one beside it. */
  | "value"
  /** What a catalogue says of a lot and no auction needs. */
  | "detail"
  | "summary"
  /** A figure that a buyer holds the quotes against. */
  | "reference"
  | "phone"
  | "aside";

const NUMBER = "(id|no\\.?|nr\\.?|num|number|nummer|#|code|ref\\.?)";
const LOT = "(auction )?(item|lot|product|article)";
const PERSON = "(bidder|customer|buyer|student|member|parent|guest|participant|recipient)('?s)?";
const PRICE = "(bid|price|offer|amount)s?";

/** Within a meaning, the surer heading comes first. */
const VOCABULARY: [Meaning, string][] = [
  ["bidder", "bidders?('?s)?( name)?|bieter(in)?|enchérisseur|postor|bieder|offerente"],
  ["bidder", "(student|full|parent|guest|participant|member|team) names?|first (and|&) last name"],
  ["bidder", "(customer|buyer)( name)?"],
  ["name", "names?( ?\\d)?|nom|nombre|naam|nome|namn|navn"],
  ["first-name", `(${PERSON} )?(first|given|fore) ?name|vorname|prénom|voornaam`],
  ["last-name", `(${PERSON} )?(last|family|sur) ?name|nachname|nom de famille|apellidos?|achternaam|cognome`],
  ["email", `((${PERSON}|contact) )?e ?mail( ?(address|adresse))?( ?\\d)?|username|courriel|correo( electrónico)?`],
  ["bidder-number", `(bidder|customer|buyer|paddle) ?${NUMBER}|paddle|bieternummer`],
  ["item", `${LOT} (name|title)`],
  ["item", "(auction )?items?|artikel|gegenstand|objet|artículo|articolo"],
  ["item", "(auction )?lots?|los|lote|lotto|kavel"],
  ["item", "products?|title|article"],
  ["lot-number", `(${LOT}|catalog(ue)?|package|part) ?${NUMBER}|sku|losnummer`],
  ["description", `(${LOT} )?(descriptions?|details)|specification|beschreibung|descripción|descrizione|omschrijving`],
  ["category", `(${LOT} )?category|kategorie|catégorie|categor[ií]a|categorie`],
  [
    "supply",
    "supply|(quantity|qty\\.?|units|number|seats|places|spots|tickets) available|available|capacity|(in )?stock|plätze|kapazität|capacité|plazas",
  ],
  ["quantity", "quantit(y|ies)( needed| required)?|qty\\.?|units|count|anzahl|menge|quantité|cantidad|aantal|quantità"],
  ["reserve", `reserves?( ${PRICE})?|(starting|start|opening|minimum|min\\.?|floor) ${PRICE}`],
  ["reserve", "(mindest|start)(gebot|preis)|prix de (réserve|départ)|mise à prix|precio (mínimo|de salida)|startbod"],
  ["ceiling", "ceilings?( prices?)?|price (ceiling|cap)|höchstpreis"],
  [
    "budget",
    "((max(imum|\\.)?|total|overall) )?budget( limit| cap)?|spend(ing)? (limit|cap)|max(imum|\\.)? spend|presupuesto",
  ],
  ["most-items", "((at )?most|max(imum|\\.)?) ?(number of )?(items|lots|units)|at most|(item|lot)s? limit"],
  ["limit", "limit|max(imum|\\.)?|most"],
  ["unit-bid", `${PRICE} ?(per unit|each|/ ?unit)|unit (bid|price)`],
  ["bid", "(max(imum|\\.)? )?(bid|offer)( amount| price| value)?|amount|price"],
  ["bid", "gebot|betrag|preis|offre|enchère|montant|prix|oferta|puja|precio|bod|bedrag|offerta"],
  ["value", "value"],
  ["status", "((bid|order) )?(status|state)|response type|finished"],
  ["time", "completion time|submitted( at| on)?|submission (time|date)|recorded date|end date|time ?stamp"],
  ["time", "zeitstempel|horodateur|marca temporal|tijdstempel|(bid )?(date|time)|date ?(/|and|&) ?time"],
  [
    "detail",
    `estimates?|(low|high) estimate|(estimated|est\\.?|retail|(fair )?market|stated|${LOT}) (value|price)|fmv|rrp|msrp`,
  ],
  ["detail", "((min(imum|\\.)? )?(bid )?(increments?|raise|increase|step))|buy (it )?now( price)?|schätz(wert|preis)"],
  ["detail", "donors?( name)?|donated by|sponsor|restrictions|expir(es|y|ation)( date)?|(photo|image)( url| link)?"],
  [
    "summary",
    "(grand |sub ?)?totals?|sum|average|avg\\.?|mean|median|highest|lowest|summe|gesamt|somme|suma|totaal|totale",
  ],
  ["summary", "(highest|top|winning|high|average|lowest) (bid|offer|bidder)s?|winners?|number of bids"],
  [
    "phone",
    "((contact|mobile|cell|home) )?((tele)?phone|mobile|cell|tel\\.?)|telefon(nummer)?|téléphone|teléfono|whatsapp",
  ],
  ["aside", `notes?|remarks?|comments?|year|class|age|group|grade|#|(.+ )?${NUMBER}`],
  ["aside", "((home|street|postal|mailing|ip) )?address|post ?code|zip|city|town|country|unit( of measure)?|uom"],
  // What survey tools add to the answers.
  ["aside", "start (time|date)|last modified time|total points|quiz feedback|(points|feedback) .+|score|progress"],
  ["aside", "duration|external (data )?reference|location l(at|ong)itude|distribution channel|(user )?language"],
  ["reference", "(last|prior|previous|this) year('?s)?( .+)?|(fy ?)?(19|20)\\d\\d( (price|cost|actual)s?)?"],
  [
    "reference",
    "(target|current|previous|old|list|baseline|benchmark|should|best|incumbent)( unit)?( (price|cost|rate))?|savings?",
  ],
];

const PATTERNS = VOCABULARY.map(([meaning, source]) => [meaning, new RegExp(`^(${source})$`, "u")] as const);

/** A heading or name as it is compared: letter case, spacing and invisible characters do not count. */
export function folded(text: string): string {
  return nameKey(text)
    .toLowerCase()
    .replace(/[\s_-]+/g, " ")
    .trim();
}

const BRACKETS = /[([（]([^()[\]（）]*)[)\]）]/g;
const PER_UNIT = /^(per unit|each|\/ ?unit)$/;

/** The currency that a heading names, as in "Reserve (£)" or "Budget in EUR". */
export function signOfHeading(heading: string): Sign | undefined {
  const last =
    heading
      .replace(/[\s:*)\]）]+$/, "")
      .split(/[\s([（,]/)
      .at(-1) ?? "";
  // A short word is no sign here: "Seat R" is a seat.
  return /^[A-Z]{3}$|\p{Sc}/u.test(last) && last !== heading ? signOf(last) : undefined;
}

/** Without its unit, currency, numbering and punctuation, and without the words of a form's question. */
function bare(heading: string): string {
  const words = folded(heading)
    .replace(BRACKETS, (_, inner: string) => (PER_UNIT.test(inner.trim()) ? " per unit " : " "))
    .replace(/\p{Sc}/gu, " ")
    .replace(/^q?\d+[.)] |^(what is |what's |(please )?enter )?your /, "")
    .replace(/[\s:：*?,]+$/, "")
    .split(" ")
    .filter(Boolean);
  if (words.length > 1 && signOf(words[words.length - 1]) && !/^(no|r|all|top)$/.test(words[words.length - 1]))
    words.pop();
  return words.join(" ").replace(/( in|,)$/, "");
}

export interface Sense {
  meaning: Meaning;
  /** The lower, the surer. */
  rank: number;
}

export function senseOf(heading: string): Sense | undefined {
  if (heading === "" || heading.length > 80) return undefined;
  const words = bare(heading);
  const find = (text: string): number => PATTERNS.findIndex(([, pattern]) => pattern.test(text));
  const whole = find(words);
  const rank = whole >= 0 ? whole : find(words.replace(/,? (per (unit|item)|each)$/, ""));
  if (rank < 0) return undefined;
  const [meaning] = PATTERNS[rank];
  // Only a person has a name that is "yours".
  return { meaning: meaning === "name" && /\byour\b/i.test(heading) ? "bidder" : meaning, rank };
}

const TRADE_WORDS =
  /^((sub)?totals?|sum|bids?|bidders?|prices?|costs?|values?|amounts?|offers?|quotes?|reserves?|budgets?|limits?|cap|min(imum)?|max(imum)?|lowest|highest|cheapest|average|spend|spent|paid|due|owed|owes|fees?|tax|vat|discount|rebate|delivery|shipping|freight|charges?|seats|places|spots|slots|rank|difference|variance|increments?|pledged?|donations?|quantity|worth|estimated?|target|lead|moq)$/;
const FILLERS =
  /^(of|the|per|for|to|in|all|and|no|number|how|many|much|my|your|our|overall|acceptable|asking|selling|sale|final|fixed|setup|net|gross|unit|items?|lots?|order|time|days|received|placed|made|so|far|current|best|annual|%|#)$/;

/** Made only of the words of the trade, as "Lowest acceptable price" is. No lot, person or firm is called so. */
export function isGeneric(heading: string): boolean {
  // Max may be.
  if (heading === "Max") return false;
  const words = bare(heading).replaceAll(".", "").split(" ");
  return (
    words.some((word) => TRADE_WORDS.test(word)) && words.every((word) => TRADE_WORDS.test(word) || FILLERS.test(word))
  );
}

export const speaksOfTotal = (heading: string): boolean =>
  /\b((sub)?totals?|sum|max(imum)?|min(imum)?|highest|lowest|cheapest|best|average|mean|extended)\b/.test(
    folded(heading),
  );

/** As `folded`, and `07`, `7`, `#7` and `Lot 7` are one. */
export function lotKey(name: string): string {
  const key = folded(name);
  return /^(?:(?:lot|item) ?)?(?:(?:#|no\.?|nr\.?|№) ?)?0*(\d+[a-z]?)(?:\.0?)?$/.exec(key)?.[1] ?? key;
}

/** A form repeats its question before each lot: "Your bids [Canoe]", or "Your bids - Canoe". */
export function withoutQuestion(headings: readonly string[]): readonly string[] {
  const parts = headings.map((heading) => /^(.+?)(?: [[(](.+)[\])]| - (.+))$/s.exec(heading));
  const [first] = parts;
  const isQuestion = first && parts.length > 1 && /\?|\b(bids?|offers?|pay|worth)\b/i.test(first[1]);
  return isQuestion && parts.every((each) => each?.[1] === first[1])
    ? parts.map((each) => each?.[2] ?? each?.[3] ?? "")
    : headings;
}
