import { emailSchema } from "../../../shared/protocol/market.js";

/** Stricter than the server, which must also take addresses on a private network. */
export function typedEmail(text: string): string {
  const email = emailSchema.safeParse(text).data;
  if (!email || !/@.+\..{2,}$/.test(email)) throw new Error("type an address such as name@example.org");
  return email;
}
