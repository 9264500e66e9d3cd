import type { JSX } from "preact";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Settings } from "../../../shared/protocol/settings.js";
import { Notice } from "../common/layout.js";
import { Fold } from "./fold.js";
import { howItWorks } from "./words.js";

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
  const { charges, efficient } = rulesOf(settings);
  return (
    // Where the best bids do not simply win, she should not have to ask.
    <Fold title={charges ? "Who wins, at what price?" : "Who gets what?"} open={!efficient}>
      {howItWorks(settings).map((text) => (
        <p key={text}>{text}</p>
      ))}
    </Fold>
  );
}
