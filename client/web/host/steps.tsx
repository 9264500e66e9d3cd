import type { JSX } from "preact";
import type { Settings } from "../../../shared/protocol/settings.js";
import type { Phase } from "../../../shared/protocol/views.js";
import { Steps } from "../common/layout.js";

/** With a closing time, people have done their bidding by the time that the rounds begin. */
export function AuctionSteps({ phase, settings }: { phase: Phase; settings: Settings }): JSX.Element {
  const [first, second] = settings.closesAt ? ["Open", "Closed"] : ["Joining", "Bidding"];
  return <Steps phase={phase} first={first} second={second} mechanism={settings.mechanism} />;
}
