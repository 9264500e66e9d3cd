import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { percent } from "../../../shared/basics/text.js";
import { sum } from "../../../shared/bundles/bundles.js";
import { figure } from "../../../shared/money/money.js";
import type { Debrief, DebriefedRun } from "../../../shared/protocol/debrief.js";
import { markedName } from "../../../shared/words/explain.js";
import { useAction } from "../common/api.js";
import { Button, Select } from "../common/controls.js";
import { Card, Notice, Scroll } from "../common/layout.js";
import { totalOfAccounts } from "./billing.js";
import { leaningOf, RunAccounts } from "./debrief-run.js";
import { HonestyChart } from "./honesty-chart.js";
import type { ResultProps } from "./hosting.js";
import { rulesTitle } from "./rules-title.js";

interface Run extends DebriefedRun {
  title: string;
}

type Line = [label: string, cell: (run: Run) => ComponentChildren];

function ByRun({
  label,
  corner,
  runs,
  lines,
}: {
  label: string;
  corner: string;
  runs: readonly Run[];
  lines: readonly Line[];
}): JSX.Element {
  return (
    <Scroll label={label}>
      <table class="by-run" aria-label={label}>
        <thead>
          <tr>
            <th scope="col">{corner}</th>
            {runs.map(({ id, title }, at) => (
              <th key={id} scope="col" class="figure">
                Run {at + 1} <div>{title}</div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(([name, cell]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {runs.map((run) => (
                <td key={run.id} class="figure">
                  {cell(run)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroll>
  );
}

function Reached({ trueWelfare, bestWelfare }: Run): JSX.Element {
  if (!bestWelfare) return <>–</>;
  const part = trueWelfare / bestWelfare;
  // 99.6% must not pass for the best.
  const shown = part < 1 - 1e-9 ? Math.min(part, 0.99) : 1;
  return (
    <>
      <strong>{percent(Number(shown.toFixed(2)))}</strong>
      <progress value={Math.max(0, part)} aria-hidden="true" />
    </>
  );
}

const TOTALS: Line[] = [
  ["True value created", ({ trueWelfare, currency }) => figure(trueWelfare, currency)],
  [
    "Best possible",
    ({ bestWelfare, currency }) => (bestWelfare === null ? "Not found in time" : figure(bestWelfare, currency)),
  ],
  ["Part of the best reached", (run) => <Reached {...run} />],
  [
    "Paid in all",
    ({ bidders, currency }) =>
      totalOfAccounts(
        bidders.map(({ owes }) => owes),
        currency,
      ),
  ],
  [
    "People whose highest bid was not honest",
    ({ bidders }) => {
      const leanings = bidders.filter(({ bot }) => !bot).flatMap((bidder) => leaningOf(bidder) ?? []);
      return `${sum(leanings.map((leaning) => Number(leaning !== "honest")))} of ${leanings.length}`;
    },
  ],
];

function profitLines(runs: readonly Run[]): Line[] {
  const names = new Set(
    runs.flatMap(({ bidders }) => bidders.toSorted((a, b) => Number(a.bot) - Number(b.bot)).map(markedName)),
  );
  return [...names].map((name) => [
    name,
    ({ bidders, currency }) => {
      const bidder = bidders.find((each) => markedName(each) === name);
      if (!bidder || bidder.noShow) return <span class="muted">Absent</span>;
      if (bidder.profit === null) return "–";
      return <span class={bidder.profit < 0 ? "loss" : ""}>{figure(bidder.profit, currency)}</span>;
    },
  ]);
}

export function DebriefView({ auction, view, hosting }: ResultProps): JSX.Element {
  const [runs, setRuns] = useState<Run[]>();
  const [chosen, setChosen] = useState(auction.id);
  const action = useAction();
  const titled = (run: DebriefedRun): Run => ({ ...run, title: rulesTitle(run) });
  const load = (): void =>
    action.run(async () => setRuns((await hosting.send<Debrief>("GET", "/debrief")).runs.map(titled)));
  useEffect(load, []);

  if (action.fault) {
    return (
      <Notice tone="error">
        {action.fault} <Button onClick={load}>Try again</Button>
      </Notice>
    );
  }
  if (!runs) {
    return (
      <p class="empty pulse" role="status">
        Working out the best that the class could have done…
      </p>
    );
  }
  const run = runs.find(({ id }) => id === chosen) ?? runs[runs.length - 1];
  const download = (
    <span class="unprinted">
      <Button onClick={() => hosting.download("/debrief.csv", `debrief-${auction.id}.csv`)}>
        Download the debrief
      </Button>
    </span>
  );
  return (
    <>
      <Card title="Debrief: how well did the class do?" featured aside={download}>
        <p class="muted">
          True values are those that were dealt, and a bot’s own. The true value created is what the lots are truly
          worth to those who got them, after taking off reserves. Someone who was dealt no values is left out of it.
        </p>
        <ByRun label="The runs side by side" corner="Result" runs={runs} lines={TOTALS} />
      </Card>
      <Card title={`Did it pay to be clever?${runs.length > 1 ? ` Run ${runs.indexOf(run) + 1}` : ""}`}>
        <HonestyChart
          people={run.bidders.filter(({ bot, trueValues, noShow }) => !bot && trueValues && !noShow)}
          currency={run.currency}
        />
        {run.id === auction.id && (
          <div class="unprinted">
            <Button onClick={() => hosting.command("/debrief/screen", { shown: !view.debriefShown })}>
              {view.debriefShown ? "Take it off the projector" : "Show it on the projector"}
            </Button>
          </div>
        )}
      </Card>
      <Card title="Profit in each run">
        <p class="muted">
          Profit is the true value of what someone won, less what they paid. It depends more on the values that they
          were dealt than on how they played.
        </p>
        <ByRun label="Profit by bidder and run" corner="Bidder" runs={runs} lines={profitLines(runs)} />
      </Card>
      <Card title="True and stated values">
        {runs.length > 1 && (
          <div class="columns sparse">
            <Select
              label="Which run?"
              value={run.id}
              options={runs.map(({ id, title }, at) => ({ value: id, title: `Run ${at + 1}: ${title}` }))}
              onChange={setChosen}
            />
          </div>
        )}
        <RunAccounts run={run} items={auction.items} />
      </Card>
    </>
  );
}
