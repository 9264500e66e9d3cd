import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { asTold } from "../../../../shared/protocol/decisions.js";
import { type AnyResult, isTender, type Quotes, type TenderResult } from "../../../../shared/protocol/tender-result.js";
import { isOver } from "../../../../shared/protocol/views.js";
import { useAction } from "../../common/api.js";
import { Card, Notice } from "../../common/layout.js";
import { Letter } from "../../common/letter.js";
import type { HostProps } from "../hosting.js";
import { PrintBar } from "../papers.js";
import { Running } from "../running.js";
import { Evaluation } from "./evaluation.js";
import { TenderLobby } from "./tender-lobby.js";

function Letters({ auction, quotes, result }: HostProps & { quotes: Quotes; result: TenderResult }): JSX.Element {
  const { currency, gap, payment } = result;
  const binding = { decisions: result.decisions?.map(asTold) };
  return (
    <>
      <PrintBar>
        One page for each supplier. None names a rival, or a rival’s price. Those with a link see theirs there.
      </PrintBar>
      {result.bidders.map((own, at) => (
        <section class="card letter-page" key={own.name}>
          <Letter
            auction={auction}
            own={{ result: own, currency, gap, payment, binding }}
            offer={quotes.bidders[at].offer}
          />
        </section>
      ))}
    </>
  );
}

export function TenderPage(props: HostProps): JSX.Element {
  const { view, hosting } = props;
  const { phase, hold, next } = view;
  const outcome: AnyResult | null = view.result as AnyResult | null;
  const result = outcome && isTender(outcome) ? outcome : undefined;
  const [quotes, setQuotes] = useState<Quotes>();
  const action = useAction();
  // A decision of hers ends a hold, and changes what the server answers.
  useEffect(() => {
    if (phase !== "lobby") action.run(() => hosting.send<Quotes>("GET", "/offers").then(setQuotes));
  }, [phase, hold]);

  if (phase === "lobby") return <TenderLobby {...props} />;
  if (quotes && result && new URLSearchParams(location.search).get("view") === "letters")
    return <Letters {...props} quotes={quotes} result={result} />;
  const deciding = hold?.kind === "review" || hold?.kind === "no-award";
  return (
    <>
      {!isOver(phase) && !deciding && <Running {...props} />}
      {phase === "cancelled" && (
        <Card title={next ? "This round ended with no award" : "The tender was cancelled"} featured>
          {next ? (
            <a href={`/host/${next}#${hosting.keys.host ?? ""}`}>Open the next round</a>
          ) : (
            <p>Nothing was awarded.</p>
          )}
        </Card>
      )}
      <Notice tone="error">{phase !== "cancelled" && action.fault}</Notice>
      {quotes && <Evaluation {...props} quotes={quotes} result={result} />}
    </>
  );
}
