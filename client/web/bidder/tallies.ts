import { written } from "../../../shared/basics/locale.js";
import { timesName } from "../../../shared/basics/text.js";
import { groupBy } from "../../../shared/bundles/bundles.js";
import type { BidderView } from "../../../shared/protocol/views.js";

/** Her claims on one lot, and how those that are revealed fell. */
export interface Tally {
  item: number;
  claims: number;
  won: number;
  lost: number;
}

function tally(claimed: readonly number[], won: readonly number[], lost: readonly number[]): Tally[] {
  const [claims, wins, losses] = [claimed, won, lost].map((units) => groupBy(units, (item) => item));
  return [...claims].map(([item, { length }]) => ({
    item,
    claims: length,
    won: wins.get(item)?.length ?? 0,
    lost: losses.get(item)?.length ?? 0,
  }));
}

export function talliesOf({ receipt, draw }: Pick<BidderView, "receipt" | "draw">): Tally[] {
  if (!receipt) return draw ? tally(draw.tentative, draw.won, draw.lost) : [];
  const { reveals, won } = receipt;
  const itemsOf = (some: typeof reveals): number[] => some.map(({ item }) => item);
  return tally(reveals.length > 0 ? itemsOf(reveals) : won, won, itemsOf(reveals.filter((reveal) => !reveal.won)));
}

/** `shown`, with up to `batch` more of the units of `known`, wins and losses in proportion. */
export function turnOver(shown: Tally, known: Tally, batch: number): Tally {
  const [wins, losses] = [known.won - shown.won, known.lost - shown.lost];
  const turned = Math.min(batch, wins + losses);
  const won = Math.round((turned * wins) / (wins + losses));
  return { ...shown, won: shown.won + won, lost: shown.lost + turned - won };
}

export function describeTally(name: string, { claims, won, lost }: Tally): string {
  const claimed = timesName(name, claims);
  const open = claims - won - lost;
  if (open === claims) return claimed;
  if (won === claims) return `${claimed} · yours`;
  if (lost === claims) return `${claimed} · not yours`;
  return `${name} · ${written(won)} of ${written(claims)} yours${open > 0 ? `, ${written(open)} to go` : ""}`;
}
