import type { JSX } from "preact";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Settings } from "../../../shared/protocol/settings.js";
import { Notice } from "../common/layout.js";
import { Fold } from "./fold.js";

/** What she must know before she bids. */
export function Cautions({ settings }: { settings: Settings }): JSX.Element {
  const { general, screen } = rulesOf(settings).cautions(settings);
  return (
    <>
      <Notice tone="warning">{general}</Notice>
      <Notice>{screen}</Notice>
    </>
  );
}

export function Rules({ settings }: { settings: Settings }): JSX.Element {
  const { words, efficient } = rulesOf(settings);
  return (
    // Where the best bids do not simply win, she should not have to ask.
    <Fold title={`How the winners are chosen: ${words.title}`} open={!efficient}>
      <p>{words.does}</p>
      <p class="muted small">{words.costs}</p>
    </Fold>
  );
}
