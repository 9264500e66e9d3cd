import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { largest } from "../../../shared/bundles/bundles.js";
import type { HistoryPoint } from "../../../shared/protocol/views.js";

/** The first bounds can be many times the optimum, and would flatten all the rest. */
const MOST_ABOVE_LATEST = 1.8;

function tickStep(top: number): number {
  const power = 10 ** Math.floor(Math.log10(top / 4));
  return power * ([1, 1.5, 2, 2.5, 4, 5, 7.5].find((factor) => 4 * factor * power >= top) ?? 10);
}

function Lines({
  history,
  format,
  summary,
}: {
  history: readonly HistoryPoint[];
  format(value: number): string;
  summary: string;
}): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const [{ width, height }, setSize] = useState({ width: 320, height: 240 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (svg.current) observer.observe(svg.current);
    return () => observer.disconnect();
  }, []);

  const last = history[history.length - 1];
  const step = tickStep(
    Math.min(largest(history.map(({ bound }) => bound ?? 0)), MOST_ABOVE_LATEST * (last.bound ?? 0)) || 1,
  );
  const [left, top, bottom] = [height / 4.5, height / 24, height * 0.89];
  const x = (round: number): number =>
    left + ((width - left - 2) * (round - history[0].round)) / Math.max(1, last.round - history[0].round);
  const y = (value: number): number => bottom - (bottom - top) * (value / (4 * step));
  const line = (valueAt: (point: HistoryPoint) => number | null): string => {
    const points = history.length > 1 ? history : [last, { ...last, round: last.round + 1 }];
    return points
      .flatMap((point) => (valueAt(point) === null ? [] : `${x(point.round)},${y(valueAt(point) ?? 0)}`))
      .join(" ");
  };
  return (
    <svg class="chart" ref={svg} role="img" aria-label={summary}>
      {[0, 1, 2, 3, 4].map((tick) => (
        <g key={tick}>
          <line x1={left} x2={width} y1={y(tick * step)} y2={y(tick * step)} />
          <text x={left - 8} y={y(tick * step)} text-anchor="end" dominant-baseline="middle">
            {format(tick * step)}
          </text>
        </g>
      ))}
      <text x={left} y={height - 2}>
        Round {history[0].round}
      </text>
      <text x={width} y={height - 2} text-anchor="end">
        {last.round > history[0].round && `Round ${last.round}`}
      </text>
      {/* An inner svg clips what lies above the axis. */}
      <svg height={bottom + 2} width={width} aria-hidden="true">
        <polyline class="best" points={line(({ best }) => best)} />
        <polyline class="bound" points={line(({ bound }) => bound)} />
      </svg>
    </svg>
  );
}

/** The best allocation so far, closing on the bound that the prices prove. With `relative`, both are fractions. */
export function WelfareChart({
  history,
  relative,
}: {
  history: readonly HistoryPoint[];
  relative?: boolean;
}): JSX.Element {
  const points = history.filter(({ bound }) => bound !== null);
  const last = points.at(-1);
  if (!last) return <p class="empty">The chart begins once everyone has answered the first prices.</p>;
  const format = (value: number, digits = 3): string =>
    value.toLocaleString(
      "en",
      relative
        ? { style: "percent" }
        : { notation: digits > 3 ? "standard" : "compact", maximumSignificantDigits: digits },
    );
  const [best, bound] = [`Best found: ${format(last.best, 6)}`, `At most possible: ${format(last.bound ?? 0, 6)}`];
  return (
    <>
      <Lines history={points} format={format} summary={`Total value by round. ${best}. ${bound}.`} />
      <p class="row apart small">
        <strong class="best">━ {best}</strong>
        <strong class="bound">╍ {bound}</strong>
      </p>
      <p class="muted small">
        Each round shows more of what people want, so better ways of giving out the lots are found. The closer the
        lines, the less there is left to gain.
      </p>
    </>
  );
}
