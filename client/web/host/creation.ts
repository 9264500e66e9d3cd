import { useMemo, useState } from "preact/hooks";
import { nameSchema } from "../../../shared/basics/validation.js";
import type { Created } from "../../../shared/protocol/http.js";
import { descriptionSchema, type Item, type Market } from "../../../shared/protocol/market.js";
import { api } from "../common/api.js";
import { keep } from "../common/storage.js";
import { type Keys, keysKey, operatorToken } from "./keys.js";
import { draftOfLot, faultOfText, type LotDraft, type LotField, type LotSide, readLots } from "./lot-drafts.js";

type Heading = Pick<Market, "name" | "description" | "currency">;

/** A new auction's name, note, currency and lots: its source's, with what the host has typed over them. */
export interface Details {
  heading: Required<Heading>;
  lots: LotDraft[];
  items: Item[];
  lotFaults: Map<string, string>;
  nameFault?: string;
  misfilled: boolean;
  setHeading(news: Heading): void;
  setLot(lot: LotDraft, field: LotField, text: string): void;
}

export function useDetails(source: Market | undefined, side: LotSide): Details {
  const [own, setOwn] = useState<Heading>({});
  const [edits, setEdits] = useState<ReadonlyMap<string, Partial<LotDraft>>>(new Map());
  const { name = "", description = "", currency = "" } = { ...source, ...own };
  const lots = useMemo(
    () => (source?.items ?? []).map((item, at) => ({ ...draftOfLot(item, at), ...edits.get(item.name) })),
    [source?.items, edits],
  );
  const { items, faults } = useMemo(() => readLots(lots, side, currency), [lots, currency]);
  const nameFault = name.trim() ? faultOfText(nameSchema, name) : undefined;
  return {
    ...{ heading: { name, description, currency }, lots, items, lotFaults: faults, nameFault },
    misfilled: Boolean(faults.size > 0 || nameFault || faultOfText(descriptionSchema, description)),
    setHeading: (news) => setOwn({ ...own, ...news }),
    setLot: (lot, field, text) => setEdits(new Map(edits).set(lot.name, { ...edits.get(lot.name), [field]: text })),
  };
}

/** Creates it, keeps its links in this browser, and opens it. With `start`, it closes at once. */
export async function create(
  market: Market,
  { heading, items }: Details,
  request: object,
  start = false,
): Promise<void> {
  const name = heading.name.trim() || (market.side === "buy" ? "Tender" : "Auction");
  const auction = {
    ...market,
    name,
    description: heading.description.trim() || undefined,
    currency: heading.currency || undefined,
    items,
  };
  const { id, tokens, seats } = await api<Created>(operatorToken(), "POST", "/auctions", { auction, ...request });
  keep(keysKey(id), {
    ...tokens,
    seats: Object.fromEntries(seats.map((seat) => [seat.id, seat.token])),
  } satisfies Keys);
  if (start) await api(tokens.host, "POST", `/auctions/${id}/start`);
  location.assign(`/host/${id}#${tokens.host}`);
}
