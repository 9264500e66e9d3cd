import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../../../shared/basics/limits.js";
import { listOf } from "../../../../shared/basics/text.js";
import { largest } from "../../../../shared/bundles/bundles.js";
import { exactSum } from "../../../../shared/money/decimal.js";
import { figure } from "../../../../shared/money/money.js";
import { gapPercent } from "../../../../shared/payments/early-stop.js";
import type { AwardRule, Scenario } from "../../../../shared/protocol/award-rules.js";
import type { ProposalRequest } from "../../../../shared/protocol/http.js";
import type { Quotes } from "../../../../shared/protocol/tender-result.js";
import type { Announcement } from "../../../../shared/protocol/views.js";
import { describeRule, ruleInWords } from "../../../../shared/words/rules.js";
import { sentence, useAction } from "../../common/api.js";
import { Button, Field } from "../../common/controls.js";
import { Fold } from "../../common/fold.js";
import { Card, Notice, Scroll } from "../../common/layout.js";
import { withCurrency } from "../billing.js";
import { checkRulesAdded, RuleBuilder } from "../rule-builder.js";
import type { Tried } from "./use-proposals.js";

export const requestFor = ({ rules }: Scenario): ProposalRequest => ({ rules, without: [] });

/** For each rule that holds in a scenario, the same scenario without it. `dropped` are places in the tender's rules. */
export function withoutEachRule(
  auction: Announcement,
  { rules }: Scenario,
  dropped: readonly number[],
): [AwardRule, ProposalRequest][] {
  return [
    ...(auction.rules ?? []).flatMap((rule, at): [AwardRule, ProposalRequest][] =>
      dropped.includes(at) ? [] : [[rule, { rules, without: [at] }]],
    ),
    ...rules.map((rule, at): [AwardRule, ProposalRequest] => [rule, { rules: rules.toSpliced(at, 1), without: [] }]),
  ];
}

interface Props {
  auction: Announcement;
  bidders: Quotes["bidders"];
  /** The first is the tender as it was announced. */
  scenarios: readonly Scenario[];
  chosen: Scenario;
  dropped: readonly number[];
  tried(request: ProposalRequest): Tried;
  /** Absent once it is awarded. */
  editing?: { own: readonly Scenario[]; setOwn(own: Scenario[]): void; choose(name: string): void };
}

const waiting = <span class="muted pulse">Working it out…</span>;

/** Costs differ by a few per cent, so the bars show how much each is above the cheapest. */
function CostChart({ auction, scenarios, chosen, tried }: Props): JSX.Element | null {
  const costs = scenarios.flatMap((scenario) => {
    const cost = tried(requestFor(scenario)).proposal?.cost;
    return typeof cost === "number" ? { name: scenario.name, cost } : [];
  });
  if (costs.length < 2) return null;
  const least = Math.min(...costs.map(({ cost }) => cost));
  const most = largest(costs.map(({ cost }) => cost - least));
  return (
    <figure class="bars">
      <figcaption class="muted small">{withCurrency("Cost above the cheapest scenario", auction.currency)}</figcaption>
      {costs.map(({ name, cost }) => (
        <div key={name} class={name === chosen.name ? "chosen" : ""}>
          <span>{name}</span>
          <svg viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true">
            <rect width={0.5 + (99.5 * (cost - least)) / (most || 1)} height="1" />
          </svg>
          <span class="figure">+{figure(exactSum([cost, -least]), auction.currency)}</span>
        </div>
      ))}
    </figure>
  );
}

function RuleCosts({ auction, chosen, dropped, tried }: Props): JSX.Element | null {
  const cost = tried(requestFor(chosen)).proposal?.cost;
  const rules = withoutEachRule(auction, chosen, dropped);
  if (rules.length === 0 || typeof cost !== "number") return null;
  const saving = ({ proposal, fault }: Tried): JSX.Element | string =>
    proposal
      ? `${proposal.gap ? "about " : ""}${figure(Math.max(0, exactSum([cost, -(proposal.cost ?? cost)])), auction.currency)}`
      : (fault ?? waiting);
  return (
    <table aria-label="What each rule costs">
      <thead>
        <tr>
          <th scope="col">Rule of “{chosen.name}”</th>
          <th scope="col" class="figure">
            {withCurrency("Saved without it alone", auction.currency)}
          </th>
        </tr>
      </thead>
      <tbody>
        {rules.map(([rule, request], at) => (
          <tr key={at}>
            <td>{sentence(describeRule(rule, auction))}</td>
            <td class="figure">{saving(tried(request))}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function NewScenario({ auction, bidders, scenarios, editing }: Props): JSX.Element {
  const [{ name, rules }, setDraft] = useState({ name: "", rules: [] as AwardRule[] });
  const action = useAction();
  const add = async (): Promise<void> => {
    checkRulesAdded();
    const title = (name.trim() || sentence(listOf(rules.map((rule) => ruleInWords(rule, auction)))).slice(0, -1))
      .slice(0, LIMITS.nameLength)
      .trim();
    if (rules.length === 0) throw new Error("add a rule first");
    if (scenarios.some((other) => other.name === title)) throw new Error("another scenario has this name");
    editing?.setOwn([...editing.own, { name: title, rules }]);
    editing?.choose(title);
    setDraft({ name: "", rules: [] });
  };
  return (
    <Fold title="Add a scenario" open={scenarios.length === 1}>
      <RuleBuilder
        context={{ ...auction, bidders }}
        rules={rules}
        onChange={(next) => setDraft({ name, rules: next })}
      />
      <div class="with-button">
        <Field
          label="Name of the scenario"
          placeholder="Optional"
          value={name}
          onInput={(text) => setDraft({ name: text, rules })}
        />
        <Button onClick={() => action.run(add)}>Try this scenario</Button>
      </div>
      <Notice tone="error">{action.fault}</Notice>
    </Fold>
  );
}

export function Scenarios(props: Props): JSX.Element {
  const { auction, scenarios, chosen, tried, editing } = props;
  const row = (scenario: Scenario): JSX.Element => {
    const { proposal, fault } = tried(requestFor(scenario));
    const { name, rules } = scenario;
    const winners = proposal?.bidders.filter(({ bids }) => bids.length > 0).map((winner) => winner.name) ?? [];
    return (
      <tr key={name} class={scenario === chosen ? "awarded" : ""}>
        <th scope="row">
          {name}
          <div class="muted small">{rules.map((rule) => ruleInWords(rule, auction)).join("; ")}</div>
        </th>
        <td>{fault ?? (proposal?.cause ? sentence(proposal.cause) : listOf(winners, 6))}</td>
        <td class="figure">
          {!proposal
            ? !fault && waiting
            : proposal.cost === null
              ? "Cannot be met"
              : figure(proposal.cost, auction.currency)}
          {Boolean(proposal?.gap) && <div class="muted small">within {gapPercent(proposal?.gap ?? 0)}</div>}
        </td>
        {editing && (
          <td class="figure">
            {scenario !== chosen && (
              <Button look="quiet" label={`Show ${name}`} onClick={() => editing.choose(name)}>
                Show
              </Button>
            )}
            {editing.own.includes(scenario) && (
              <Button
                look="danger"
                label={`Remove ${name}`}
                onClick={() => editing.setOwn(editing.own.filter((other) => other !== scenario))}
              >
                Remove
              </Button>
            )}
          </td>
        )}
      </tr>
    );
  };
  return (
    <Card title="Scenarios, and what the rules cost">
      <Scroll label="The scenarios side by side">
        <table class="wide" aria-label="Scenarios">
          <thead>
            <tr>
              <th scope="col">Scenario</th>
              <th scope="col">Suppliers</th>
              <th scope="col" class="figure">
                {withCurrency("Cost", auction.currency)}
              </th>
              {editing && <td />}
            </tr>
          </thead>
          <tbody>{scenarios.map(row)}</tbody>
        </table>
      </Scroll>
      <CostChart {...props} />
      <RuleCosts {...props} />
      {editing && editing.own.length < LIMITS.scenarios && <NewScenario {...props} />}
    </Card>
  );
}
