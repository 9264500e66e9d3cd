import type { EventEmitter } from "node:events";
import type { Phase } from "../../shared/protocol/views.js";

/** What a server does that is worth counting. The metrics listen, if they are loaded. */
export type Activity = EventEmitter<{
  saved: [seconds: number];
  "save-failed": [];
  phase: [phase: Phase];
  resumed: [];
  "passed-on": [kind: "request" | "socket"];
  "lease-lost": [];
}>;
