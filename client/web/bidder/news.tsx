import type { JSX } from "preact";
import type { Freeze } from "../../../shared/protocol/result.js";
import type { BidderView } from "../../../shared/protocol/views.js";
import { explainNews } from "../../../shared/words/notices.js";
import { Button } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Notice } from "../common/layout.js";
import type { SeatProps } from "./seat-props.js";

/** The server knows only of the bids that she has confirmed. Changes to lots that she has merely typed for come from the draft. */
export function News({ auction, view, seat, form, typing }: SeatProps & { typing: boolean }): JSX.Element | null {
  const news = [...(view.notices ?? []).map((notice) => notice.news), ...(typing ? form.draft.news : [])];
  // The words for a change of the lots say that her bids stand, which is untrue if none arrived.
  const told = view.receipt?.result.noShow ? news.filter(({ kind }) => kind === "closing") : news;
  const sentences = [...new Set(told.map((each) => explainNews(each, auction.currency)))];
  if (sentences.length === 0) return null;
  const dismiss = (): void => {
    seat.markSeen();
    form.change({ news: [] });
  };
  const list = (
    <ul class="stack tight">
      {sentences.map((words) => (
        <li key={words}>{words}</li>
      ))}
    </ul>
  );
  if (view.phase !== "lobby" && !typing) return <Fold title="What the host changed before the close">{list}</Fold>;
  return (
    <Notice tone="warning">
      <div class="stack tight">
        <strong>{sentences.length === 1 ? "The host has made a change" : "The host has made changes"}</strong>
        {list}
        {view.phase === "lobby" && (
          <div>
            <Button onClick={dismiss}>I have read this</Button>
          </div>
        )}
      </div>
    </Notice>
  );
}

const CAUSES: Record<Freeze["reason"], string> = {
  deadline: "No answer came from you in time",
  patience: "Your answers were late too often",
  "invalid-answers": "Your answers could not be used",
  "bid-limit": "You passed the limit on the number of bids",
  host: "The host went on without you",
  absent: "When the bidding closed, you had saved no bids with the server, and no page of yours was bidding",
};

const EFFECTS: Record<Freeze["stage"], string> = {
  bidding: "If any bids had arrived from you by then, they stand",
  drawing: "Your bids stand, and the auction went ahead",
  settling: "Your result rests on the answers that had arrived by then",
};

/** Where the auction went on without her, and what that means for her. */
export function Absences({ view: { frozen, receipt } }: { view: BidderView }): JSX.Element {
  const effect = ({ reason, stage }: Freeze): string =>
    stage === "bidding" && (reason === "absent" || receipt?.result.noShow)
      ? "No bid of yours ever arrived"
      : EFFECTS[stage];
  return (
    <Notice tone="warning">{frozen.map((freeze) => `${CAUSES[freeze.reason]}. ${effect(freeze)}.`).join(" ")}</Notice>
  );
}
