import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

/** A part of the page that she opens if she wants it. Its content is built only then. */
export function Fold(props: { title: string; open?: boolean; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(props.open ?? false);
  return (
    <details class="bidder-fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{props.title}</summary>
      {open && <div class="stack">{props.children}</div>}
    </details>
  );
}
