import { createHash } from "node:crypto";

/** Several times as fast as the one that pages share. */
export const nativeSha256 = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");
