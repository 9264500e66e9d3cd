import type { JSX } from "preact";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Settings } from "../../../shared/protocol/settings.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { ruleInWords } from "../../../shared/words/rules.js";
import { Fold } from "../common/fold.js";
import { Notice } from "../common/layout.js";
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

export function Rules({ auction }: { auction: Announcement }): JSX.Element {
  const { settings, rules = [] } = auction;
  const { charges, efficient } = rulesOf(settings);
  return (
    // Where the best bids do not simply win, she should not have to ask.
    <Fold title={charges ? "Who wins, at what price?" : "Who gets what?"} open={!efficient || rules.length > 0}>
      {howItWorks(settings).map((text) => (
        <p key={text}>{text}</p>
      ))}
      {rules.map((rule, at) => (
        <p key={at}>
          <strong>Rule:</strong> {ruleInWords(rule, auction)}.
        </p>
      ))}
    </Fold>
  );
}
