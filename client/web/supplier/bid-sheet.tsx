import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import type { Offer } from "../../../shared/protocol/offer.js";
import { bidSheet } from "../../../shared/tenders/sheets.js";
import { useAction, withoutFlags } from "../common/api.js";
import { Button, FileDrop } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { TypedAmounts } from "../common/typed-amounts.js";
import { saveWorkbook } from "../common/workbooks.js";
import { type DraftProps, draftOfOffer, type LotDraft } from "./offer-draft.js";

/** The sheet holds each lot's first price. Her bands, packages and charges stay as they are. */
function withPrices(lots: readonly LotDraft[], sheet: readonly LotDraft[]): LotDraft[] {
  const before = new Map(lots.map((lot) => [lot.name, lot]));
  return sheet.map((lot) => {
    const old = before.get(lot.name);
    return old ? { ...old, bands: old.bands.with(0, { ...old.bands[0], price: lot.bands[0].price }) } : lot;
  });
}

export function BidSheet({ id, bidder, items, currency, draft, change }: DraftProps & { bidder: string }): JSX.Element {
  const action = useAction();
  const [news, setNews] = useState("");
  const download = (): Promise<void> => {
    const prices = new Map(
      draft.lots.map(({ name, bands }) => [name, new TypedAmounts().read("", bands[0].price) || undefined]),
    );
    return saveWorkbook(`bid-sheet-${id}.xlsx`, [bidSheet(items, currency, ({ name }) => prices.get(name))]);
  };
  const take = (offer: Offer, isWhole: boolean): boolean => {
    const read = draftOfOffer(offer, items);
    const priced = new Set(read.lots.map(({ name }) => name));
    const dropped = draft.lots.filter(({ name, bands }) => bands[0].price && !priced.has(name)).length;
    const question = isWhole
      ? draft.lots.length + draft.packages.length > 0 &&
        "Put the offer in this file in place of all that you have typed?"
      : dropped > 0 &&
        `The sheet has no price for ${count(dropped, "lot")} that you have priced here. Drop those prices?`;
    if (question && !confirm(question)) return false;
    change(isWhole ? read : { lots: withPrices(draft.lots, read.lots) });
    return true;
  };
  const upload = async (file: File): Promise<void> => {
    setNews("");
    const [{ openFile }, { readOfferWith }] = await Promise.all([
      import("../common/open-file.js"),
      import("../../../shared/files/reader.js"),
    ]);
    const { content, heavy = {} } = await openFile(file);
    const { offer } = readOfferWith(heavy, content, { fileName: file.name, bidder, items, currency });
    if (take(offer, /\.json$/i.test(file.name)))
      setNews(
        `${count(offer.bids.length, "price was", "prices were")} read from ${file.name}. Check them, and save your offer.`,
      );
  };
  return (
    <>
      <div>
        <Button onClick={() => action.run(download)}>Download the bid sheet</Button>
      </div>
      <FileDrop
        hint="The bid sheet with your prices filled in. It is read on this device."
        onFile={(file) => action.run(() => upload(file))}
      />
      <Notice tone="error">{withoutFlags(action.fault)}</Notice>
      <Notice>{news}</Notice>
    </>
  );
}
