import { counted, listOf } from "../../../shared/basics/text.js";
import { type Bundle, priceOf, without } from "../../../shared/bundles/bundles.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { money } from "../../../shared/money/money.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { isTooLarge } from "../../../shared/valuations/valuation.js";

/** In a sealed sale a bid of just the reserve wins, and elsewhere it does not. */
const HAIR = 1e-9;

/** What her limit on the total would cost her if nobody else bid. Nothing, if it costs her nothing. */
export function limitEffect(
  spec: ValuationSpec,
  { items, settings, currency }: Pick<Announcement, "items" | "settings" | "currency">,
): string | undefined {
  if (!("budget" in spec) || spec.budget === undefined || !rulesOf(settings).efficient) return undefined;
  const unlimited: ValuationSpec =
    spec.type === "or" ? { ...spec, budget: undefined } : { type: "additive", values: spec.values };
  const reserves = items.map(({ reserve }) => reserve);
  const prices = reserves.map((reserve) => reserve * (settings.sealed ? 1 - HAIR : 1 + HAIR));
  const loader = new ValuationLoader(items, settings.mechanism, true);
  const names = (bundle: Bundle): string => listOf(counted(bundle.map((item) => items[item].name)));
  const opening = `Your limit of ${money(spec.budget, currency)} can cost you lots`;
  try {
    const [limited, free] = [spec, unlimited].map((each) => loader.load(each).thinned(1).demand(prices));
    const lost = without(free, limited);
    if (lost.length === 0) return undefined;
    const cost = priceOf(free, reserves);
    const won = limited.length > 0 ? `only ${names(limited)}` : "nothing";
    const atReserves =
      cost > 0
        ? ` Without the limit you would win ${free.length > 1 ? "them all" : "it"}, with reserves of ${money(cost, currency)}.`
        : "";
    return `${opening}. Even if nobody else bids, you win ${won}, and not ${names(lost)}.${atReserves}`;
  } catch (error) {
    // The form itself names any other fault of the valuation.
    return isTooLarge(error) ? `${opening}, even those on which nobody else bids.` : undefined;
  }
}
