import { count } from "../shared/basics/text.js";
import { exactSum } from "../shared/money/decimal.js";
import { figure, money } from "../shared/money/money.js";
import type { TenderResult } from "../shared/protocol/tender-result.js";
import { explainOptimality, TENDER_PAYMENTS, unitsInWords } from "../shared/words/tender.js";
import { tableLines, wrap } from "./terminal.js";

function scenarioLines({ scenarios = [], cost: base, currency }: TenderResult): string[] {
  if (scenarios.length === 0) return [];
  const rows = scenarios.map(({ name, cost, bidders }) => [
    name,
    cost === null ? "" : figure(cost, currency),
    cost === null ? "" : figure(exactSum([cost, -base]), currency),
    cost === null ? "cannot be met" : bidders.flatMap(({ name, bids }) => (bids.length > 0 ? [name] : [])).join(", "),
  ]);
  const causes = scenarios.flatMap(({ name, cause }) => (cause ? wrap(`${name}: ${cause}.`) : []));
  return [...tableLines(["Scenario", "Cost", "Dearer by", "Suppliers"], rows), ...causes, ""];
}

export function awardLines(name: string, result: TenderResult): string[] {
  const { bidders, currency, payment, unbought } = result;
  const above = payment !== "bid";
  const header = ["Supplier", ...(above ? ["Price"] : []), currency ? `Due (${currency})` : "Due", "Supplies"];
  const rows = bidders.map(({ name, price, due, award, noShow }) => [
    name,
    ...(above ? [figure(price, currency)] : []),
    figure(due, currency),
    unitsInWords(award, 12) || (noShow ? "nothing (no offer)" : "nothing"),
  ]);
  const due = exactSum(bidders.map((bidder) => bidder.due));
  return [
    `${name} (tender): ${count(bidders.length, "supplier")}`,
    "",
    ...(rows.length > 0 ? [...tableLines(header, rows), ""] : []),
    `Due to the suppliers: ${money(due, currency)}.`,
    ...(Object.keys(unbought).length > 0 ? wrap(`Not bought, at their ceilings: ${unitsInWords(unbought, 12)}.`) : []),
    `Cost, by prices, handicaps and ceilings: ${money(result.cost, currency)}.`,
    "",
    ...scenarioLines(result),
    ...wrap(`${explainOptimality(result, currency)} ${TENDER_PAYMENTS[payment].does}`),
  ];
}
