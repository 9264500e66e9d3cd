import { invalidInput } from "../basics/errors.js";
import { percent } from "../basics/text.js";
import { money } from "../money/money.js";
import { ROUNDINGS, type RoundingName } from "../protocol/settings.js";
import { CERTAIN, type Rules } from "./rules.js";

export function roundingsFor(bidders: number): RoundingName[] {
  return ROUNDINGS.filter((rounding) => rounding !== "two-player" || bidders <= 2);
}

export function checkRounding(name: RoundingName, bidders: number): void {
  if (!roundingsFor(bidders).includes(name))
    throw invalidInput(`the ${name} rounding is for two bidders, and there are ${bidders}`);
}

export const allocateRules: Rules = {
  ...CERTAIN,
  words: {
    title: "Allocate",
    summary: "no payments, and so not strategy-proof",
    does: "Shares the lots out with no payments, for people who trust each other.",
    costs:
      "A bidder who exaggerates can get more: it is not strategy-proof. It may also fall short of the best way of sharing.",
    lastStep: "Draw",
    objective: "No sharing can beat",
  },
  ownSettings: ["rounding", "draws", "leftovers"],
  charges: false,
  efficient: false,
  slots({ rounding }, { seats }) {
    checkRounding(rounding, seats);
    return 1;
  },
  variant: ({ rounding }) => ({ rounding }),
  cautions: () => ({
    packages:
      "This auction may give you only part of a package, and whole packages are unlikely. The host can avoid that by choosing Exact.",
  }),
  explainOutcome({ objective, welfare, rounding, currency }) {
    const part =
      objective > 0
        ? `, ${percent(welfare / objective)} of the ${money(objective, currency)} that no sharing can beat`
        : "";
    return `The draw reached ${money(welfare, currency)}${part}. Nobody pays, so exaggerating can get a bidder more: it is not strategy-proof. (Method: ${rounding}.)`;
  },
  explainPayment: () => "This auction shares the lots out without payments.",
  bidsOn: ({ entry }) => entry.bundles,
  checkReceipt: ({ result }) => [[result.payment === 0, "this mechanism charges nothing"]],
};
