import { createTransport } from "nodemailer";
import { invalidInput, messageOf } from "../../shared/basics/errors.js";
import { printable, quote } from "../../shared/basics/text.js";
import { peopleIn } from "../../shared/files/people.js";
import type { Delivery, Post } from "../auction/mail/courier.js";

const TIMEOUTS_MS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 60_000 };

/** nodemailer takes its options from the query, where the operator's own go first. */
function withDefaults(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // The message must not repeat the address, which may hold a password.
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol))
    throw invalidInput("the mail server's address must look like smtp://USER:PASSWORD@HOST:587 or smtps://HOST:465");
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname);
  // A relay on this machine seldom has a valid certificate. To any other, no password goes in the clear.
  const security = isLocal ? { "tls.rejectUnauthorized": false } : { requireTLS: url.username !== "" };
  for (const [name, value] of Object.entries({ ...TIMEOUTS_MS, ...security }))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  return url.href;
}

function deliveryAfter(error: unknown): Delivery {
  const { command, responseCode = 0, code } = error as { command?: string; responseCode?: number; code?: string };
  // A spam filter may quote the link, and the cause is stored and shown to the host.
  const words = messageOf(error).replace(/(?:#|%23)[\w.=-]{8,}|[\w-]{22,}/g, "…");
  const cause = printable(words.replace(/\s+/g, " ")).slice(0, 300);
  if (command === "API" && (code === "EENVELOPE" || code === "EMESSAGE")) return { outcome: "refused", cause };
  // 421 closes the connection, and 530 asks for a login, whichever command they answer.
  const isOfMessage = (command === "RCPT TO" || command === "DATA") && responseCode >= 400;
  if (!isOfMessage || responseCode === 421 || responseCode === 530) return { outcome: "outage", cause };
  return { outcome: responseCode >= 500 ? "refused" : "put-off", cause };
}

/** A mail program would decode what looks like an encoded word, and so show other text than was typed. */
const asTyped = (text: string): string => text.replaceAll("=?", "=\u200b?");

/** `from` is an address, with or without a name. */
export function smtpPost(address: string, from: string): Post {
  const [own, ...others] = peopleIn(from);
  if (!own.email || others.length > 0)
    throw invalidInput(`--mail-from must be one address, such as "Our Club <sale@example.org>", not ${quote(from)}`);
  const { email } = own;
  const transport = createTransport(withDefaults(address));
  return ({ id, to, sender, replyTo, subject, text }) =>
    transport
      .sendMail({
        envelope: { from: email, to: [{ name: "", address: to }] },
        from: { name: asTyped(sender ?? (from.includes("<") ? own.name : "")), address: email },
        to: { name: "", address: to },
        ...(replyTo && { replyTo: { name: "", address: replyTo } }),
        messageId: `<${id}@${email.replace(/.*@/, "")}>`,
        headers: { "Auto-Submitted": "auto-generated" },
        subject: asTyped(subject),
        text,
      })
      .then((): Delivery => ({ outcome: "sent" }), deliveryAfter);
}
