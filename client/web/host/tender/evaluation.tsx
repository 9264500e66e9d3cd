import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { listOf } from "../../../../shared/basics/text.js";
import type { Scenario } from "../../../../shared/protocol/award-rules.js";
import type { Decision } from "../../../../shared/protocol/decisions.js";
import type { Quotes, TenderResult } from "../../../../shared/protocol/tender-result.js";
import { compareQuotes } from "../../../../shared/tenders/comparison.js";
import { evaluationSheets } from "../../../../shared/tenders/sheets.js";
import { describeRule, ruleInWords } from "../../../../shared/words/rules.js";
import { explainOwnDecision } from "../../../../shared/words/tender.js";
import { Button } from "../../common/controls.js";
import { Fold } from "../../common/fold.js";
import { Card, Notice } from "../../common/layout.js";
import { useKept } from "../../common/storage.js";
import { saveWorkbook } from "../../common/workbooks.js";
import { CancelButton } from "../ending.js";
import type { HostProps } from "../hosting.js";
import { Award } from "./award.js";
import { QuotesTable } from "./quotes-table.js";
import { requestFor, Scenarios, withoutEachRule } from "./scenarios.js";
import { useProposals } from "./use-proposals.js";
import { AnotherRound, NoAward } from "./ways-on.js";

const AS_ANNOUNCED: Scenario = { name: "As announced", rules: [] };

/** All that the buyer sees once the offers are open: while she decides, and after the award. */
export function Evaluation(props: HostProps & { quotes: Quotes; result?: TenderResult }): JSX.Element {
  const { view, hosting, result } = props;
  const { bidders, decisions } = props.quotes;
  const auction = useMemo(() => {
    const set = new Map(
      decisions.flatMap((decision) => ("item" in decision ? [[decision.item, decision.ceiling]] : [])),
    );
    return {
      ...props.auction,
      items: props.auction.items.map((lot) => ({ ...lot, ceiling: set.get(lot.name) ?? lot.ceiling })),
    };
  }, [props.auction, decisions]);
  const { id, items, currency, rules = [] } = auction;
  const comparison = useMemo(() => compareQuotes(items, bidders), [items, bidders]);
  const [{ own }, keepOwn] = useKept(`scenarios:${id}`, () => ({ own: [] as Scenario[] }));
  const [chosenName, choose] = useState(AS_ANNOUNCED.name);

  const picked = decisions.find((decision) => decision.kind === "scenario");
  const dropped = decisions.flatMap((decision) => ("rule" in decision ? decision.rule : []));
  const listed = [AS_ANNOUNCED, ...(auction.scenarios ?? []), ...own];
  const scenarios = picked && !listed.some(({ name }) => name === picked.name) ? [...listed, picked] : listed;
  const chosen = scenarios.find(({ name }) => name === (picked?.name ?? chosenName)) ?? AS_ANNOUNCED;
  const reviewing = view.hold?.kind === "review";
  const compares = reviewing || (result !== undefined && scenarios.length + rules.length > 1);
  const requests = [
    requestFor(chosen),
    ...scenarios.map(requestFor),
    ...withoutEachRule(auction, chosen, dropped).map(([, request]) => request),
  ];
  const tried = useProposals(
    hosting,
    compares ? requests : [],
    decisions.filter(({ kind }) => kind !== "scenario").length,
  );
  const { proposal, fault } = reviewing ? tried(requestFor(chosen)) : { proposal: undefined, fault: undefined };
  const award = result ?? (proposal?.cost === null ? undefined : proposal);
  const blocked =
    view.hold?.kind === "no-award"
      ? { ...view.hold, cause: view.hold.message }
      : chosen === AS_ANNOUNCED
        ? proposal
        : undefined;

  const decide = (): void => {
    const winners =
      listOf(proposal?.bidders.flatMap(({ name, bids }) => (bids.length > 0 ? name : [])) ?? []) || "nobody";
    const question = `Award the tender under “${chosen.name}”, to ${winners}? This is final. If several awards cost the same, chance decides among them.`;
    if (confirm(question)) hosting.command("/decision", { kind: "scenario", ...chosen } satisfies Decision);
  };
  const saveSheets = (): void => {
    const compared = scenarios.map((each) => ({
      name: each.name,
      rules: each.rules.map((rule) => ruleInWords(rule, auction)),
      ...tried(requestFor(each)),
    }));
    if (award)
      hosting.action.run(() =>
        saveWorkbook(
          `tender-${id}.xlsx`,
          evaluationSheets({ items, currency, bidders, comparison, award, scenarios: compared }),
        ),
      );
  };

  return (
    <>
      {blocked?.cause && (
        <NoAward {...props} cause={blocked.cause} lots={blocked.lots ?? []} rules={blocked.rules ?? []} />
      )}
      {(result || (reviewing && !blocked?.cause)) && (
        <Card title={result ? "The award" : `The best award: ${chosen.name}`} featured>
          {award ? (
            <Award auction={auction} bidders={bidders} comparison={comparison} award={award} />
          ) : (
            <p class={proposal || fault ? "empty" : "empty pulse"} role="status">
              {fault ?? (proposal ? "No award meets the rules of this scenario." : "Working out the cheapest award…")}
            </p>
          )}
          <Notice>
            {decisions
              .map((decision) => explainOwnDecision(decision, (at) => describeRule(rules[at], auction), currency))
              .join(" ")}
          </Notice>
          <div class="row">
            {reviewing && (
              <Button
                look="primary"
                disabled={proposal?.cost === null || (!proposal && !fault) || hosting.action.busy}
                onClick={decide}
              >
                Award this
              </Button>
            )}
            {result && (
              <a class="button primary" href="?view=letters">
                Letters to the suppliers
              </a>
            )}
            {award && <Button onClick={saveSheets}>Download the workbook</Button>}
            {result && (
              <Button onClick={() => hosting.download("/transcript", `transcript-${id}.json`)}>
                Download transcript
              </Button>
            )}
          </div>
        </Card>
      )}
      {compares && (
        <Scenarios
          {...{ auction, bidders, scenarios, chosen, dropped, tried }}
          editing={reviewing ? { own, setOwn: (next) => keepOwn({ own: next }), choose } : undefined}
        />
      )}
      <QuotesTable auction={auction} bidders={bidders} comparison={comparison} award={award} />
      {!result && !view.next && (reviewing || blocked?.cause || view.phase === "cancelled") && (
        <Fold title="Another round, or no award" open={Boolean(blocked?.cause)}>
          <AnotherRound {...props} />
          {view.phase !== "cancelled" && (
            <div>
              <CancelButton hosting={hosting} />
            </div>
          )}
        </Fold>
      )}
    </>
  );
}
