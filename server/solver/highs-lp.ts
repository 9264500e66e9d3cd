import type { Highs, Model } from "highs";
import { SOLVER } from "../../shared/basics/tolerances.js";
import { countOf, range } from "../../shared/bundles/bundles.js";
import type { LpProblem, LpSession, LpSolution, PackingColumn, Shape } from "../mechanism/ports/solver.js";
import { addColumns, addRows, costsOf, emptyModel, failure, TOP_COST } from "./highs-model.js";
import { unitFor } from "./units.js";

const BASIS = { lower: 0, basic: 1, upper: 2 } as const;
/** Left to choose, HiGHS takes the primal simplex after new columns, and the dual one after new bounds. */
const SIMPLEX = { choose: 0, dual: 1 };
/** On a larger model the primal simplex stalls on the main economy's many new columns. */
const LARGE_MODEL_ROWS = 2000;
/** With this much more of each item for sale, the optimal duals are those with the lowest prices. */
const SURPLUS = 1e-6;
/** The exact edge weights would be computed anew for each economy's basis. */
const DEVEX = 1;

function addTrades(model: Model, { supply: { length: items }, seats }: Shape): void {
  const zeros = new Float64Array(2 * items);
  model.addCols({
    cost: zeros,
    lower: zeros,
    upper: zeros,
    matrix: {
      format: "csc",
      numRows: items + seats,
      numCols: 2 * items,
      starts: Int32Array.from(range(2 * items + 1)),
      indices: Int32Array.from(zeros, (_, trade) => trade >> 1),
      values: zeros.map((_, trade) => signOf(trade)),
    },
  });
}

function signOf(trade: number): number {
  return trade % 2 === 0 ? 1 : -1;
}

/** One persistent model for all economies. Each solve starts from the basis that its economy ended with. */
export class HighsSession implements LpSession {
  private readonly model: Model;
  private readonly columns: PackingColumn[] = [];
  private readonly items: number;
  /** The seats' rows and their own: how many, and whose. */
  private seatRows: number;
  private readonly rowsOf: number[][];
  /** The first columns buy and sell each item for an anchor. They are held at zero when there is none. */
  private readonly trades: number;
  private anchored = false;
  private unit = 1;
  private ownCosts = true;

  constructor(
    private readonly highs: Highs,
    private readonly shape: Shape,
  ) {
    this.items = shape.supply.length;
    this.seatRows = shape.seats;
    this.rowsOf = range(shape.seats).map((seat) => [this.items + seat]);
    this.trades = 2 * this.items;
    this.model = emptyModel(highs, shape);
    addTrades(this.model, shape);
    this.model.options.set({
      presolve: "off",
      solver: "simplex",
      primal_feasibility_tolerance: SOLVER.feasibility,
      simplex_scale_strategy: 0,
      simplex_dual_edge_weight_strategy: DEVEX,
      simplex_primal_edge_weight_strategy: DEVEX,
    });
  }

  async solve(added: PackingColumn[], problems: LpProblem[]): Promise<LpSolution[]> {
    const before = this.seatRows;
    for (const { seat, rows = [] } of added)
      for (const row of rows) if (row >= this.seatRows) this.rowsOf[seat].push(this.items + this.seatRows++);
    if (this.seatRows > before)
      addRows(this.model, new Float64Array(this.seatRows - before).fill(1), this.trades + this.columns.length);
    if (added.length > 0)
      addColumns(this.model, { ...this.shape, seats: this.seatRows }, added, this.unit, this.highs.infinity);
    for (const column of added) this.columns.push(column);
    return problems.map((problem) => this.solveOne(problem));
  }

  close(): void {
    this.model.dispose();
  }

  private solveOne(problem: LpProblem): LpSolution {
    if (problem.scale === 0)
      return { used: [], prices: new Float64Array(this.items), rowPrices: new Float64Array(this.seatRows) };
    const { model } = this;
    this.setCosts(problem);
    this.restrict(problem, true);
    this.setAnchor(problem);
    const surplus = problem.lowestPrices && !problem.anchor ? SURPLUS : 0;
    this.setSupply(problem, surplus);
    if (problem.basis instanceof Int32Array) this.restoreBasis(problem.basis);
    const large = problem.absent === null && this.items + this.seatRows > LARGE_MODEL_ROWS;
    model.options.set({ simplex_strategy: large ? SIMPLEX.dual : SIMPLEX.choose });
    this.run();
    let basis = model.getBasicVariables();
    // Without the surplus the same basis is nearly always still feasible, and then one solve with it is enough.
    let values = problem.anchor ? undefined : this.basicValues(problem);
    if (values?.some((value) => value < -SOLVER.feasibility)) {
      this.setSupply(problem, 0);
      this.run();
      [basis, values] = [model.getBasicVariables(), this.basicValues(problem)];
    }
    const used: LpSolution["used"] = [];
    values?.forEach(
      (value, at) => void (basis[at] >= this.trades && value > 0 && used.push([basis[at] - this.trades, value])),
    );
    const { rowDual } = model.getSolution();
    this.restrict(problem, false);
    const duals = rowDual.map((dual) => -dual * this.unit);
    return { used, prices: duals.slice(0, this.items), rowPrices: duals.slice(this.items), basis };
  }

  private run(): void {
    const { optimal } = this.highs.constants.modelStatus;
    if (this.model.run().modelStatus === optimal) return;
    this.model.clearSolver();
    const status = this.model.run().modelStatus;
    if (status !== optimal) throw failure(status);
  }

  private setCosts({ scale, weights }: LpProblem): void {
    const unit = unitFor(scale, TOP_COST);
    if (this.ownCosts && !weights && unit <= 4 * this.unit && this.unit <= 4 * unit) return;
    this.unit = unit;
    this.ownCosts = !weights;
    this.model.changeColsCost(
      { kind: "range", from: this.trades, to: this.trades + this.columns.length - 1 },
      costsOf(weights ?? this.columns.map(({ weight }) => weight), unit),
    );
  }

  private setSupply({ held = [] }: LpProblem, surplus: number): void {
    const upper = Float64Array.from(this.shape.supply, (units) => units + surplus);
    for (const { item, units } of held) upper[item] -= units;
    this.model.changeRowsBounds(
      { kind: "range", from: 0, to: this.items - 1 },
      upper.map(() => -this.highs.infinity),
      upper,
    );
  }

  /** The values of the basic variables and slacks, with no surplus. */
  private basicValues({ absent, held = [] }: LpProblem): Float64Array {
    const limits = new Float64Array(this.items + this.seatRows).fill(1);
    limits.set(this.shape.supply);
    for (const { item, units } of held) limits[item] -= units;
    for (const row of absent === null ? [] : this.rowsOf[absent]) limits[row] = 0;
    return this.model.getBasisSolve(limits).values;
  }

  private setAnchor({ anchor }: LpProblem): void {
    if (!anchor && !this.anchored) return;
    this.anchored = anchor !== undefined;
    const all = { kind: "range", from: 0, to: this.trades - 1 } as const;
    const zeros = new Float64Array(this.trades);
    this.model.changeColsBounds(
      all,
      zeros,
      zeros.map((_, trade) => (anchor?.pull ?? 0) * this.shape.supply[trade >> 1]),
    );
    this.model.changeColsCost(
      all,
      zeros.map((_, trade) => (-signOf(trade) * (anchor?.prices[trade >> 1] ?? 0)) / this.unit),
    );
  }

  private restrict({ absent, banned, held = [] }: LpProblem, restricted: boolean): void {
    const { infinity } = this.highs;
    for (const { seat, item, units } of held) {
      this.columns.forEach((column, id) => {
        const count = column.seat === seat ? countOf(column.items, item) : 0;
        if (count > 0)
          this.model.changeCoefficient(item, this.trades + id, restricted ? Math.max(0, count - units) : count);
      });
    }
    for (const row of absent === null ? [] : this.rowsOf[absent])
      this.model.changeRowBounds(row, -infinity, restricted ? 0 : 1);
    if (banned.length === 0) return;
    const lower = new Float64Array(banned.length);
    this.model.changeColsBounds(
      { kind: "set", indices: Int32Array.from(banned, (column) => this.trades + column).sort() },
      lower,
      restricted ? lower : lower.map(() => infinity),
    );
  }

  /** HiGHS numbers a basic row r as −1 − r. Rows that are newer than the basis are basic. */
  private restoreBasis(basis: Int32Array): void {
    const colStatus = new Int32Array(this.trades + this.columns.length).fill(BASIS.lower);
    const rowStatus = new Int32Array(this.items + this.seatRows).fill(BASIS.upper).fill(BASIS.basic, basis.length);
    for (const variable of basis) {
      if (variable >= 0) colStatus[variable] = BASIS.basic;
      else rowStatus[-1 - variable] = BASIS.basic;
    }
    this.model.setBasis({ colStatus, rowStatus });
  }
}
