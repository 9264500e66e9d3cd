import type { JSX } from "preact";
import { photoPath } from "../../../shared/protocol/links.js";
import { emailSchema } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";

export function mailto(address: string, fields: { subject?: string; body?: string } = {}): string {
  const query = Object.entries(fields).map(
    ([name, text]) => `${name}=${encodeURIComponent(text.replace(/\r?\n/g, "\r\n"))}`,
  );
  return `mailto:${address.split("@").map(encodeURIComponent).join("@")}${query.length > 0 ? "?" : ""}${query.join("&")}`;
}

export function Contact({ text }: { text: string }): JSX.Element {
  if (emailSchema.safeParse(text).success) return <a href={mailto(text)}>{text}</a>;
  return /^\+?[\d\s()/.-]{6,}$/.test(text) ? (
    <a href={`tel:${text.replace(/[^\d+]/g, "")}`}>{text}</a>
  ) : (
    <span>{text}</span>
  );
}

/** For a page's masthead, in place of Lotwise's own name. Nothing, if the organiser has said nothing of herself. */
export function brandOf({ id, organiser: { name, contact, logo } = {} }: Announcement): JSX.Element | undefined {
  if (!(name ?? contact ?? logo)) return undefined;
  return (
    <span class="organiser">
      {logo && <img src={photoPath(id, logo)} alt={name ? "" : "The organiser’s logo"} />}
      <span>
        {name && <strong>{name}</strong>}
        {contact && <Contact text={contact} />}
      </span>
    </span>
  );
}
