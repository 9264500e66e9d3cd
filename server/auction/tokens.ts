import { createHash, randomBytes } from "node:crypto";

export function newToken(): string {
  return randomBytes(18).toString("base64url");
}

export function newAuctionId(): string {
  return randomBytes(6).toString("hex");
}

/** Only this is ever stored or compared, so neither a stolen database nor a timed comparison gives a token away. */
export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}
