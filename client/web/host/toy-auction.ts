export const RIVALS = { tent: 60, stove: 30 };

/**
 * The home page's example: she wants a tent and a stove together, and each has a rival of its own. Null where that
 * bidder loses. A winner pays what the others would have had without her, less what they have.
 */
export function toyPayments(bid: number): Record<"you" | "tent" | "stove", number | null> {
  const { tent, stove } = RIVALS;
  if (bid > tent + stove) return { you: tent + stove, tent: null, stove: null };
  return { you: null, tent: Math.max(0, bid - stove), stove: Math.max(0, bid - tent) };
}
