import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { count } from "../../shared/basics/text.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { type SeedStudy, seedTable, TRUTHFUL_NOTE } from "./seeds.js";
import { labelOf, type Study, type Table, tablesOf } from "./tables.js";
import type { Estimate } from "./tally.js";

interface Bar extends Estimate {
  label: string;
  /** What the mean is held against. */
  mark: number | null;
}

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.5rem; font-size: 1.2rem }
section { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; font-size: .9rem }
th, td { padding: .3rem .6rem; text-align: right; border-bottom: 1px solid #8884; white-space: nowrap }
th:first-child, td:first-child { text-align: left }
figure { margin: 1rem 0 } figcaption { font-size: .9rem }`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function plot(bars: readonly Bar[], axis: string, caption = ""): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = Plot.plot({
    document,
    width: 860,
    height: 50 + 26 * bars.length,
    marginLeft: 190,
    marginBottom: 40,
    style: { fontSize: "12px" },
    x: { label: axis, grid: true, zero: true, nice: true },
    y: { label: null, domain: bars.map(({ label }) => label) },
    marks: [
      Plot.barX(bars, { y: "label", x: "mean", fill: "#5aa99b" }),
      Plot.ruleY(bars, {
        y: "label",
        x1: (bar: Bar) => bar.mean - bar.margin,
        x2: (bar: Bar) => bar.mean + bar.margin,
        strokeWidth: 2,
      }),
      Plot.tickX(bars, { y: "label", x: "mark", stroke: "#e0700b", strokeWidth: 3 }),
    ],
  });
  return `<figure>${svg.outerHTML}<figcaption>Bars are means and lines their 95% confidence intervals. ${caption}</figcaption></figure>`;
}

function section({ title, header, rows }: Table, figure: string): string {
  const row = (cells: readonly string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join("")}</tr>`;
  return `<section><h2>${escapeHtml(title)}</h2>${figure}<table>${row(header, "th")}${rows.map((cells) => row(cells, "td")).join("\n")}</table></section>`;
}

export function studyReport(name: string, study: Study): string {
  const figures = [
    plot(
      study.bidders.map(({ name, meanValue, valueMargin, guarantee }) => ({
        label: name,
        mean: meanValue,
        margin: valueMargin,
        mark: guarantee,
      })),
      "Value won",
      "The orange mark is the guarantee.",
    ),
    plot(
      (study.comparison?.simulations ?? [study]).map((run) => ({
        label: labelOf(run),
        ...run.welfare,
        mark: run.objective,
      })),
      "Welfare",
      "The orange mark is the optimum that the mechanism solved for.",
    ),
    plot(
      (study.deviations ?? []).map(({ strategy, gain, expectedGain }) => ({
        label: strategy,
        ...gain,
        mark: expectedGain,
      })),
      "Gain over honest play",
      "The orange mark, where there is one, is the exact expectation. Right of zero, dishonesty pays.",
    ),
  ];
  const notes = [
    `${labelOf(study)}, ${count(study.trials, "draw")}.`,
    rulesOf(study).words.costs,
    ...(study.comparison?.skipped ?? []),
  ];
  return page(
    name,
    `Mechanism: ${notes.join(" ")}`,
    tablesOf(study).map((table, at) => section(table, figures[at])),
  );
}

export function seedReport(name: string, study: SeedStudy): string {
  const bars = (
    measure: "efficiency" | "revenueShare" | "rounds" | "queriesPerBidder" | "bidsPerBidder",
    scale = 1,
  ): Bar[] =>
    study.means.map(({ [measure]: { mean, margin }, ...rule }) => ({
      label: labelOf(rule),
      mean: scale * mean,
      margin: scale * margin,
      mark: null,
    }));
  const figures = [
    plot(bars("efficiency", 100), "Efficiency, % of the best welfare"),
    plot(bars("revenueShare", 100), "Revenue, % of the best welfare"),
    plot(bars("rounds"), "Rounds"),
    plot(bars("queriesPerBidder"), "Queries per bidder"),
    plot(bars("bidsPerBidder"), "Bids revealed per bidder"),
  ];
  return page(name, TRUTHFUL_NOTE, [section(seedTable(study), ""), `<section>${figures.join("")}</section>`]);
}

/** One HTML file, which loads nothing and runs no script. */
function page(name: string, lead: string, sections: readonly string[]): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(name)}: simulation</title><style>${STYLE}</style></head>
<body><main><h1>${escapeHtml(name)}</h1><p>${escapeHtml(lead)}</p>
${sections.join("\n")}
</main></body></html>
`;
}
