import { type DecimalMark, isAmbiguous, parseAmount, provenMarks, type Written } from "../../money/amounts.js";
import { decimalsOf } from "../../money/money.js";

/** Halfway between a reading and a thousand times as much. */
const FAR_APART = Math.sqrt(1000);
/** Signs beside which three decimals are at home with this mark. */
const AT_HOME: Record<DecimalMark, RegExp> = { point: /[$£]/, comma: /^[^$£¥₹]+$/ };

const markIn = ({ point = 0, comma = 0 }: Written): DecimalMark => (point < comma ? "point" : "comma");

/** The largest of the amounts that are not in doubt, or 0. */
export function largestSure(texts: readonly string[]): number {
  return texts.reduce((most, text) => {
    const written = parseAmount(text);
    return written && !isAmbiguous(written) ? Math.max(most, written.point ?? written.comma ?? 0) : most;
  }, 0);
}

/** Settles `1.250` and `1,250` by the rest of a table, or leaves them to the user. */
export class DecimalMarks {
  private readonly proven: DecimalMark[];
  private survey?: { largest: number; allRound: boolean };

  /** `texts` are the table's typed amounts, and `usual` is the mark that goes with its delimiter. */
  constructor(
    private readonly texts: readonly string[],
    private readonly usual: DecimalMark | undefined,
    private readonly onAssumed: (text: string, amount: number) => void,
  ) {
    this.proven = provenMarks(texts);
  }

  /** `rival` gives the largest sure amount for the same lot. */
  ofAmount(written: Written, text: string, rival: () => number): DecimalMark | undefined {
    const [own, { sign }] = [markIn(written), written];
    const asDecimal = written[own] ?? 0;
    const isForeign = sign && !AT_HOME[own].test(sign.text) && decimalsOf(sign.codes[0]) < 3;
    if (this.proven.length > 0) {
      const [mark, second] = this.proven;
      // People who share a form do not share a habit.
      return second || (mark === own && sign && rival() > FAR_APART * asDecimal) ? undefined : mark;
    }
    if (own !== this.usual || isForeign) return undefined;
    this.survey ??= {
      largest: largestSure(this.texts),
      allRound: this.texts.every((each) => !/[.,]\d(?!00)/.test(each)),
    };
    const neighbour = rival() || (/0\D*$/.test(text) ? this.survey.largest : 0);
    if (this.survey.allRound || neighbour > FAR_APART * asDecimal) return undefined;
    this.onAssumed(text, asDecimal);
    return own;
  }

  /** A count is whole, so only `5.000` is in doubt, and only where the point may be a decimal one. */
  ofCount(written: Written): DecimalMark | undefined {
    const own = markIn(written);
    const other = own === "point" ? "comma" : "point";
    if (this.proven.length === 1) return this.proven[0];
    return this.proven.length === 0 && this.usual === other ? other : undefined;
  }
}
