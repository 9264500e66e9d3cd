import type { JSX } from "preact";
import { useAction } from "../common/api.js";
import { Notice } from "../common/layout.js";
import { shrinkPhoto } from "./shrink-photo.js";

interface Props {
  noun: "photo" | "logo";
  /** What it shows. */
  of?: string;
  src?: string;
  longestSide?: number;
  onPhoto(photo: Blob): Promise<unknown>;
}

/** A picture, on which another can be dropped or chosen. */
export function PhotoSlot({ noun, of, src, longestSide, onPhoto }: Props): JSX.Element {
  const action = useAction();
  const take = (file?: File): void => void (file && action.run(() => shrinkPhoto(file, longestSide).then(onPhoto)));
  const choose = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    take(currentTarget.files?.[0]);
    currentTarget.value = "";
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    take(event.dataTransfer?.files[0]);
  };
  const invitation = src ? `Change ${noun}` : `Add a ${noun}`;
  return (
    <>
      <label
        class={src ? "photo-slot filled" : "photo-slot"}
        onDragOver={(event) => event.preventDefault()}
        onDrop={drop}
      >
        {src && <img src={src} alt={of ?? ""} loading="lazy" />}
        <span>{action.busy ? "Saving…" : invitation}</span>
        <input
          type="file"
          accept="image/*"
          class="unseen"
          aria-label={of ? `${invitation} of ${of}` : invitation}
          onChange={choose}
        />
      </label>
      <Notice tone="error">{action.fault}</Notice>
    </>
  );
}
