import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import { type Market, quantityOf } from "../../../shared/protocol/market.js";
import { ruleInWords } from "../../../shared/words/rules.js";
import { sentence } from "../common/api.js";
import { Button, Field, Select, Toggle, useLotSearch } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { TypedAmounts } from "../common/typed-amounts.js";

type Context = Pick<Market, "side" | "currency" | "items"> & { bidders: readonly { name: string }[] };

interface Template extends Pick<AwardRule, "count" | "per"> {
  /** WHO and UNITS are filled in for the auction. */
  words: string;
  bound: "least" | "most";
}

const TEMPLATES: Template[] = [
  { words: "At most … WHOs", count: "winners", bound: "most" },
  { words: "At least … WHOs", count: "winners", bound: "least" },
  { words: "No WHO gets more than … UNITS", count: "units", per: "bidder", bound: "most" },
  { words: "A WHO gets at least … UNITS, or none", count: "units", per: "bidder", bound: "least" },
  { words: "At most … WHOs for each lot", count: "winners", per: "lot", bound: "most" },
  { words: "At least … WHOs for each lot", count: "winners", per: "lot", bound: "least" },
  { words: "Some WHOs together get at most … UNITS", count: "units", bound: "most" },
  { words: "Some WHOs together get at least … UNITS", count: "units", bound: "least" },
  { words: "No WHO is paid more than …", count: "spend", per: "bidder", bound: "most" },
  { words: "Some WHOs together are paid at most …", count: "spend", bound: "most" },
];

function Scope({
  title,
  all,
  chosen,
  onChange,
}: {
  title: string;
  all: readonly { name: string }[];
  chosen: string[];
  onChange(names: string[]): void;
}): JSX.Element {
  const [searchBox, found] = useLotSearch(all);
  return (
    <Fold title={title}>
      {searchBox}
      <div class="toggles">
        {found.slice(0, 200).map(({ name }) => (
          <Toggle
            key={name}
            checked={chosen.includes(name)}
            onChange={(on) => onChange(on ? [...chosen, name] : chosen.filter((other) => other !== name))}
          >
            {name}
          </Toggle>
        ))}
      </div>
    </Fold>
  );
}

/** A list of rules, and the sentences from which another is made. */
export function RuleBuilder({
  context,
  rules,
  onChange,
}: {
  context: Context;
  rules: readonly AwardRule[];
  onChange(rules: AwardRule[]): void;
}): JSX.Element {
  const buys = context.side === "buy";
  const noun = buys ? "supplier" : "winner";
  const offered = TEMPLATES.filter(({ count, bound }) => buys || (count !== "spend" && bound === "most"));
  const [{ words, text, items, bidders }, setDraft] = useState({
    words: offered[0].words,
    text: "",
    items: [] as string[],
    bidders: [] as string[],
  });
  const set = (news: object): void => setDraft((before) => ({ ...before, ...news }));
  const { count, per, bound } = offered.find((each) => each.words === words) ?? offered[0];
  const amounts = new TypedAmounts(context.currency);
  const figure = count === "spend" || text.trim() === "0" ? amounts.read("", text) : amounts.count("", text);
  const fault = text.trim() === "" ? undefined : amounts.faults.get("");
  const rule: AwardRule | undefined =
    text.trim() === "" || fault
      ? undefined
      : {
          count,
          [bound]: figure,
          ...(per && { per }),
          ...(items.length > 0 && count !== "spend" && { items }),
          ...(bidders.length > 0 && { bidders }),
        };
  const units = context.items.every((item) => quantityOf(item) === 1) ? "lots" : "units";
  const add = (): void => {
    if (rule) onChange([...rules, rule]);
    set({ text: "", items: [], bidders: [] });
  };
  return (
    <div class="stack tight">
      <ul class="rows" hidden={rules.length === 0}>
        {rules.map((each, at) => (
          <li key={at}>
            <strong>{sentence(ruleInWords(each, context))}</strong>
            <Button
              look="danger"
              label={`Remove the rule: ${ruleInWords(each, context)}`}
              onClick={() => onChange(rules.toSpliced(at, 1))}
            >
              Remove
            </Button>
          </li>
        ))}
      </ul>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: Enter in the field adds the rule, and must not send the form around it */}
      <div
        class="sentence"
        onKeyDown={(event) =>
          event.key === "Enter" && event.target instanceof HTMLInputElement && [event.preventDefault(), add()]
        }
      >
        <Select
          label="A rule"
          value={words}
          options={offered.map((each) => ({
            value: each.words,
            title: each.words.replace("WHO", noun).replace("UNITS", units),
          }))}
          onChange={(chosen) => set({ words: chosen })}
        />
        <Field
          kind="number"
          label={count === "spend" ? "Amount" : "Number"}
          value={text}
          fault={fault}
          onInput={(typed) => set({ text: typed })}
        />
      </div>
      {count !== "spend" && (
        <Scope
          title="Only for some lots"
          all={context.items}
          chosen={items}
          onChange={(names) => set({ items: names })}
        />
      )}
      {context.bidders.length > 0 && (
        <Scope
          title={`Only for some ${buys ? "suppliers" : "bidders"}`}
          all={context.bidders}
          chosen={bidders}
          onChange={(names) => set({ bidders: names })}
        />
      )}
      <div class="row">
        <Button disabled={!rule} onClick={add}>
          Add the rule
        </Button>
        <span role="status" class={rule && "unadded"}>
          {rule && `Not added yet: ${ruleInWords(rule, context)}.`}
        </span>
      </div>
    </div>
  );
}

/** A rule that was typed and not added would be lost in silence. */
export function checkRulesAdded(): void {
  if (document.querySelector(".unadded")) throw new Error("a rule is not added yet. Add it, or empty its number");
}
