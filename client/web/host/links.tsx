import type { JSX } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import { encode } from "uqr";
import { Button } from "../common/controls.js";

export function QrCode({ link, label }: { link: string; label: string }): JSX.Element {
  const { data, size } = encode(link, { border: 3, ecc: "M" });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  // Dark on light in either colour scheme, since many scanners read nothing else.
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} shape-rendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join("")} fill="#000" />
    </svg>
  );
}

export function JoinCode({ origin, code }: { origin: string; code: string }): JSX.Element {
  return (
    <p class="short-code">
      <span>
        Go to <strong>{origin.replace(/^http:\/\//, "")}/join</strong> and type
      </span>
      <output aria-label="Join code">{code}</output>
    </p>
  );
}

export function LinkBox({ label, link }: { label: string; link: string }): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState("");
  const copy = (): void => {
    input.current?.select();
    // The clipboard API is missing on a plain-http address.
    if (navigator.clipboard)
      navigator.clipboard.writeText(link).then(
        () => setCopied(link),
        () => undefined,
      );
    else if (document.execCommand("copy")) setCopied(link);
  };
  return (
    <div class="with-button whole">
      <div class="field">
        <label for={id}>{label}</label>
        <input id={id} ref={input} readOnly value={link} />
      </div>
      <Button onClick={copy}>
        <span aria-live="polite">{copied === link ? "Copied" : "Copy"}</span>
      </Button>
    </div>
  );
}
