import type { Purpose, Settings, SettingsInput } from "./settings.js";

interface PurposeRules {
  title: string;
  does: string;
  /** They apply where a request gives no others. */
  settings: SettingsInput;
  /** Real goods change hands, so nobody may bid from random values. */
  forReal: boolean;
}

export const PURPOSE_RULES: Record<Purpose, PurposeRules> = {
  sale: {
    title: "A sale with a closing time",
    does: "People save sealed bids whenever they like. At the closing time the winners are found without anyone having to be there.",
    settings: { mechanism: "exact" },
    forReal: true,
  },
  live: {
    title: "A live auction in one room",
    does: "Everyone keeps a page open, and you start it when they are ready.",
    settings: { mechanism: "exact" },
    forReal: false,
  },
  share: {
    title: "Sharing out",
    does: "People who trust each other divide things, and nobody pays.",
    settings: { mechanism: "allocate" },
    forReal: false,
  },
};

export function isForReal({ purpose }: Pick<Settings, "purpose">): boolean {
  return purpose !== undefined && PURPOSE_RULES[purpose].forReal;
}

/** Fills settings that are not yet checked with those of their purpose. */
export function withPurpose(settings: unknown): unknown {
  const purpose = (settings as SettingsInput | null | undefined)?.purpose;
  const known = typeof purpose === "string" && Object.hasOwn(PURPOSE_RULES, purpose);
  return known ? { ...PURPOSE_RULES[purpose].settings, ...(settings as object) } : settings;
}
