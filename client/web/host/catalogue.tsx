import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { timesName } from "../../../shared/basics/text.js";
import { unitPrice } from "../../../shared/money/money.js";
import { photoPath } from "../../../shared/protocol/links.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { useAction } from "../common/api.js";
import { Button, useLotSearch } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, Notice } from "../common/layout.js";
import { LotLabel } from "../common/lot-view.js";
import { useSomeOf } from "../common/some-of.js";
import { BulkPhotos } from "./bulk-photos.js";
import { CatalogueEditor } from "./catalogue-editor.js";
import type { HostProps } from "./hosting.js";
import { LOT_SIDES } from "./lot-drafts.js";
import { PhotoSlot } from "./photo-slot.js";
import { ReserveWarning } from "./sale-fields.js";

function Lot({ auction, view, hosting, lot }: HostProps & { lot: Announcement["items"][number] }): JSX.Element {
  const { name, description, photo } = lot;
  const [price, title] = [lot.ceiling ?? lot.reserve, LOT_SIDES[auction.side ?? "sell"].price];
  const action = useAction();
  const item = auction.items.indexOf(lot);
  // An edit can renumber the lots while a photo is being shrunk.
  const path = useRef("");
  path.current = `/lots/${item}/photo`;
  return (
    <li>
      <PhotoSlot
        noun="photo"
        of={name}
        src={photo && photoPath(auction.id, photo)}
        onPhoto={(small) => hosting.send("POST", path.current, small)}
      />
      <div>
        <LotLabel lot={lot} item={item} unbid={view.unbid?.includes(item)} />
        <strong>{timesName(name, quantityOf(lot))}</strong>
        <p class="muted small">
          {price
            ? `${title} ${unitPrice(price, auction.currency)}${quantityOf(lot) > 1 ? " each" : ""}`
            : `No ${title.toLowerCase()}`}
        </p>
        {description && <p class="small as-typed">{description}</p>}
        {photo && (
          <Button
            look="danger"
            label={`Remove photo of ${name}`}
            onClick={() => action.run(() => hosting.send("DELETE", path.current))}
          >
            Remove photo
          </Button>
        )}
      </div>
      <Notice tone="error">{action.fault}</Notice>
    </li>
  );
}

export function Catalogue(props: HostProps): JSX.Element {
  const { auction } = props;
  const [editing, setEditing] = useState(false);
  const [searchBox, found] = useLotSearch(auction.items);
  const [shown, more] = useSomeOf(found, 24);
  if (editing) return <CatalogueEditor {...props} onDone={() => setEditing(false)} />;
  return (
    <Card title="The lots" aside={<Button onClick={() => setEditing(true)}>Edit the lots</Button>}>
      {auction.description && <p class="as-typed">{auction.description}</p>}
      {auction.side !== "buy" && <ReserveWarning {...auction} />}
      {auction.items.length > 1 && (
        <Fold title="Add many photos at once">
          <BulkPhotos {...props} />
        </Fold>
      )}
      {searchBox}
      {found.length === 0 && <p class="empty">No lot has such a name.</p>}
      <ul class="showcase">
        {shown.map((lot) => (
          <Lot key={lot.name} {...props} lot={lot} />
        ))}
      </ul>
      {more}
    </Card>
  );
}
