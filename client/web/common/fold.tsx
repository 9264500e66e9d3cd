import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

/** A part of the page that she opens if she wants it. Its content is built only then. */
export function Fold(props: { title: string; open?: boolean; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(props.open ?? false);
  // What it holds may come to matter, as when the form is filled in for her. It never shuts by itself.
  useEffect(() => void (props.open && setOpen(true)), [props.open]);
  return (
    <details class="bidder-fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{props.title}</summary>
      {open && <div class="stack">{props.children}</div>}
    </details>
  );
}
