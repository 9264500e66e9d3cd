import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { photoPath } from "../../../shared/protocol/links.js";
import { type Item, numberOf } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { Pill } from "./layout.js";
import { termsOf } from "./lots.js";

const SHORT_LENGTH = 100;

/** A user's text with its line breaks, cut short until she asks for the rest. */
export function Description({
  text,
  of,
  most = SHORT_LENGTH,
}: {
  text?: string;
  of: string;
  most?: number;
}): JSX.Element | null {
  const [open, setOpen] = useState(false);
  if (!text) return null;
  const letters = [...text];
  const long = letters.length > 1.25 * most;
  const word = open ? "Less" : "More";
  return (
    <p class="lot-description">
      {long && !open
        ? `${letters
            .slice(0, most)
            .join("")
            .replace(/\s+\S{0,20}$/, "")}…`
        : text}{" "}
      {long && (
        <button type="button" class="lot-more" aria-label={`${word} about ${of}`} onClick={() => setOpen(!open)}>
          {word}
        </button>
      )}
    </p>
  );
}

export function LotLabel({ lot, item, unbid }: { lot: Item; item: number; unbid?: boolean }): JSX.Element {
  return (
    <p class="lot-label">
      No. {numberOf(lot, item)}
      {lot.category && ` · ${lot.category}`} {unbid && <Pill tone="warning">No bids yet</Pill>}
    </p>
  );
}

interface LotViewProps {
  auction: Announcement;
  item: number;
  /** It is one of hers. */
  marked?: boolean;
  /** Nobody has bid on it. */
  unbid?: boolean;
  /** Takes the place of its quantity and reserve. */
  note?: string;
  /** Her fields for it. */
  children?: ComponentChildren;
}

/** One lot of the catalogue. A tap on its photo enlarges it in place. */
export function LotView({ auction, item, marked, unbid, note, children }: LotViewProps): JSX.Element {
  const lot = auction.items[item];
  const [large, setLarge] = useState(false);
  const terms = note ?? termsOf(lot, auction.currency);
  const looks = [lot.photo && "pictured", lot.description && "described", large && "large", marked && "marked"];
  return (
    <li class={`lot-view ${looks.filter(Boolean).join(" ")}`}>
      {lot.photo && (
        <button type="button" class="lot-thumb" aria-expanded={large} onClick={() => setLarge(!large)}>
          <img loading="lazy" decoding="async" src={photoPath(auction.id, lot.photo)} alt={lot.name} />
        </button>
      )}
      <div class="lot-words">
        <LotLabel lot={lot} item={item} unbid={unbid} />
        <strong>{lot.name}</strong>
        {terms && <p class="lot-terms">{terms}</p>}
        <Description text={lot.description} of={lot.name} />
      </div>
      {children}
    </li>
  );
}
