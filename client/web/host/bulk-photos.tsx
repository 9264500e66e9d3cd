import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import { numberOf } from "../../../shared/protocol/market.js";
import { sentence, useAction } from "../common/api.js";
import { Button, FileDrop, Select } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { useSomeOf } from "../common/some-of.js";
import type { HostProps } from "./hosting.js";
import { lotNamedBy } from "./photo-names.js";
import { shrinkPhoto } from "./shrink-photo.js";

interface Photo {
  file: File;
  /** By name, since an edit can renumber the lots. Empty until she chooses. */
  lot: string;
  fault?: string;
}

export function BulkPhotos({ auction, hosting }: HostProps): JSX.Element {
  const [photos, setPhotos] = useState<Photo[]>([]);
  const [saved, setSaved] = useState(0);
  const action = useAction();
  const items = useRef(auction.items);
  items.current = auction.items;

  const choose = (files: File[]): void => {
    const taken = new Set<number | undefined>();
    setSaved(0);
    const matched = files.map((file) => {
      const item = lotNamedBy(file.name, auction.items);
      const isFree = item !== undefined && taken.size < taken.add(item).size;
      return { file, lot: isFree ? auction.items[item].name : "" };
    });
    setPhotos(matched.sort((a, b) => Number(a.lot !== "") - Number(b.lot !== "")));
  };
  const ready = photos.filter(({ lot }) => lot);
  const upload = async (): Promise<void> => {
    for (const photo of ready) {
      try {
        const small = await shrinkPhoto(photo.file);
        await hosting.send("POST", `/lots/${items.current.findIndex(({ name }) => name === photo.lot)}/photo`, small);
        setSaved((before) => before + 1);
        setPhotos((before) => before.filter((other) => other !== photo));
      } catch (error) {
        setPhotos((before) => before.map((other) => (other === photo ? { ...photo, fault: sentence(error) } : other)));
      }
    }
  };
  const options = [
    { value: "", title: "No lot: leave it out" },
    ...auction.items.map((lot, item) => ({ value: lot.name, title: `${numberOf(lot, item)}. ${lot.name}` })),
  ];
  const replaced = ready.filter(({ lot }) => auction.items.find(({ name }) => name === lot)?.photo).length;
  const [shown, more] = useSomeOf(photos, 12, ({ fault }) => fault !== undefined);
  return (
    <>
      <FileDrop hint="Name each file after its lot or the lot’s number: Kayak.jpg, or 07.jpg." onFiles={choose} />
      <Notice>{saved > 0 && `${count(saved, "photo is", "photos are")} saved.`}</Notice>
      {photos.length > 0 && (
        <>
          <Notice tone="warning">
            {ready.length < photos.length &&
              `Choose a lot for ${count(photos.length - ready.length, "file")}, or leave it out.`}
          </Notice>
          <div class="fields">
            {shown.map((photo, at) => (
              <Select
                key={`${at} ${photo.file.name}`}
                label={photo.file.name}
                hint={photo.fault}
                value={photo.lot}
                options={options}
                onChange={(lot) =>
                  setPhotos(
                    photos.map((other) =>
                      other === photo ? { ...photo, lot } : other.lot === lot ? { ...other, lot: "" } : other,
                    ),
                  )
                }
              />
            ))}
          </div>
          {more}
          <div class="row">
            <Button look="primary" disabled={action.busy || ready.length === 0} onClick={() => action.run(upload)}>
              {action.busy ? `Saving, ${ready.length} to go…` : `Save ${count(ready.length, "photo")}`}
            </Button>
            {replaced > 0 && <span class="small">That replaces {count(replaced, "photo")}.</span>}
          </div>
        </>
      )}
    </>
  );
}
