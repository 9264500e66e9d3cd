/** Σ amount · x over some bids should stay within `cap`. Each unit beyond it costs `penalty`; `Infinity` forbids it. */
export interface Row {
  bids: readonly number[];
  amounts: readonly number[];
  cap: number;
  penalty: number;
}

const FEASIBLE = 1e-9;
const SMALLEST_PIVOT = 1e-8;
/** Rounding errors build up in a tableau, so it is made afresh after this many pivots. */
const PIVOTS_PER_TABLEAU = 400;

/**
 * A packing with fractions of bids allowed, by the dual simplex method on a dense tableau, which carries over from one
 * solve to the next. It only suggests multipliers: any give a valid bound, so its errors cost time and never exactness.
 * Its variables are the bids, then what each soft row takes beyond its cap, then what each row takes within it.
 */
export class PackingLp {
  /** Of each variable. */
  readonly levels: Float64Array;
  /** Of each row. */
  readonly multipliers: Float64Array;
  private readonly width: number;
  private readonly scales: number[];
  /** Each basic variable, and last the objective, in terms of the others. */
  private readonly tableau: Float64Array;
  private readonly basic: Int32Array;
  private readonly others: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private pivots = Infinity;

  constructor(
    private readonly gains: readonly number[],
    private readonly rows: readonly Row[],
    private readonly spend: (steps: number) => void,
  ) {
    this.width = gains.length + rows.filter(({ penalty }) => penalty < Infinity).length;
    this.scales = rows.map(({ amounts }) => 1 / Math.max(...amounts.map(Math.abs)));
    this.tableau = new Float64Array((rows.length + 1) * this.width);
    this.basic = new Int32Array(rows.length);
    this.others = new Int32Array(this.width);
    this.levels = new Float64Array(this.width + rows.length);
    this.lower = new Float64Array(this.levels.length).fill(-Infinity, this.width);
    this.upper = new Float64Array(this.levels.length).fill(Infinity);
    this.multipliers = new Float64Array(rows.length);
  }

  /** Solves for the `open` bids, with so much `room` left in each row. */
  solve(open: readonly number[], room: Float64Array): void {
    const { tableau, basic, others, levels, lower, upper, width, rows, scales, multipliers } = this;
    if (this.pivots > PIVOTS_PER_TABLEAU) this.reset();
    const objective = rows.length * width;
    upper.fill(0, 0, this.gains.length);
    for (const bid of open) upper[bid] = 1;
    for (let row = 0; row < rows.length; row++) {
      upper[width + row] = room[row] * scales[row];
      levels[basic[row]] = 0;
    }
    for (let column = 0; column < width; column++) {
      const variable = others[column];
      const rises = variable >= width || (variable < this.gains.length && tableau[objective + column] > 0);
      levels[variable] = 0;
      if (rises && upper[variable] !== 0) this.move(column, upper[variable]);
    }
    this.spend(rows.length * width);

    for (let left = 2 * levels.length; left > 0; left--) {
      let leaving = -1;
      let worst = FEASIBLE;
      for (let row = 0; row < rows.length; row++) {
        const excess = Math.max(levels[basic[row]] - upper[basic[row]], lower[basic[row]] - levels[basic[row]]);
        if (excess > worst) {
          leaving = row;
          worst = excess;
        }
      }
      if (leaving < 0 || !this.mend(leaving)) break;
    }

    multipliers.fill(0);
    for (let column = 0; column < width; column++) {
      const row = others[column] - width;
      if (row >= 0)
        multipliers[row] = Math.min(rows[row].penalty, Math.max(0, tableau[objective + column] * scales[row]));
    }
  }

  private reset(): void {
    const { tableau, width, rows, scales } = this;
    tableau.fill(0);
    tableau.set(this.gains, rows.length * width);
    let overflow = this.gains.length;
    rows.forEach(({ bids, amounts, penalty }, row) => {
      for (let at = 0; at < bids.length; at++) tableau[row * width + bids[at]] = amounts[at] * scales[row];
      this.basic[row] = width + row;
      if (penalty === Infinity) return;
      tableau[row * width + overflow] = -1;
      tableau[rows.length * width + overflow++] = -penalty / scales[row];
    });
    for (let column = 0; column < width; column++) this.others[column] = column;
    this.pivots = 0;
  }

  private move(column: number, change: number): void {
    const { tableau, basic, levels, width } = this;
    levels[this.others[column]] += change;
    for (let row = 0; row < basic.length; row++) levels[basic[row]] += tableau[row * width + column] * change;
  }

  /** Brings a row's basic variable to the bound that it has passed. Returns false if nothing can. */
  private mend(row: number): boolean {
    const { tableau, others, levels, lower, upper, width } = this;
    const leaving = this.basic[row];
    const target = levels[leaving] > upper[leaving] ? upper[leaving] : lower[leaving];
    const direction = Math.sign(target - levels[leaving]);
    const objective = this.basic.length * width;
    let entering = -1;
    let leastRatio = Infinity;
    let steepest = 0;
    for (let column = 0; column < width; column++) {
      const variable = others[column];
      if (lower[variable] === upper[variable]) continue;
      const way = levels[variable] === lower[variable] ? 1 : -1;
      const slope = direction * way * tableau[row * width + column];
      if (slope < SMALLEST_PIVOT) continue;
      const ratio = Math.max(0, -way * tableau[objective + column]) / slope;
      if (ratio < leastRatio || (ratio === leastRatio && slope > steepest)) {
        entering = column;
        leastRatio = ratio;
        steepest = slope;
      }
    }
    if (entering < 0) {
      this.pivots = Infinity;
      return false;
    }
    this.move(entering, (target - levels[leaving]) / tableau[row * width + entering]);
    levels[leaving] = target;
    this.pivot(row, entering);
    return true;
  }

  private pivot(row: number, column: number): void {
    const { tableau, width } = this;
    const own = row * width;
    const inverse = 1 / tableau[own + column];
    for (let at = 0; at < width; at++) tableau[own + at] *= -inverse;
    tableau[own + column] = inverse;
    let changed = 3;
    for (let start = 0; start < tableau.length; start += width) {
      const factor = tableau[start + column];
      if (start === own || factor === 0) continue;
      tableau[start + column] = 0;
      if (Math.abs(factor) < 1e-13 && start + width < tableau.length) continue;
      for (let at = 0; at < width; at++) tableau[start + at] += factor * tableau[own + at];
      changed++;
    }
    const leaving = this.basic[row];
    this.basic[row] = this.others[column];
    this.others[column] = leaving;
    this.pivots++;
    this.spend(changed * width);
  }
}
