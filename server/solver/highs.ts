import highsLoader, { type Highs, type Model } from "highs";
import { largest, range } from "../../shared/bundles.js";
import { LotwiseError } from "../../shared/errors.js";
import type {
  Basis,
  LpProblem,
  LpSession,
  LpSolution,
  MipProblem,
  MipProgress,
  MipSolution,
  PackingColumn,
  Shape,
  Solver,
} from "../mechanism/solver.js";
import { secondsLeft, unitFor } from "./units.js";

const STATUS = { optimal: 7, timeLimit: 13 };
const BASIS = { lower: 0, basic: 1, upper: 2 } as const;
/** HiGHS then takes the primal simplex after new columns, and the dual one after new bounds. */
const CHOOSE_SIMPLEX = 0;
/** The largest cost is scaled to about this, so that HiGHS's absolute tolerances are about 1e-13 of it. */
const TOP_COST = 2 ** 20;
/** Only an absent seat's columns can cost more, and they are held at zero anyway. */
const COST_CAP = 64 * TOP_COST;
const PROGRESS_MS = 200;
/**
 * Each MIP comes with a good start and few columns, so proving is all that is left to do. On CATS markets HiGHS's
 * heuristics, restarts and strong branching then make it several times slower.
 */
const MIP_OPTIONS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

/** Rows are the items, then the seats. HiGHS minimises, so costs are negated weights. */
function emptyModel(highs: Highs, { seats, items }: Shape): Model {
  const rows = items + seats;
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  model.addRows({
    lower: new Float64Array(rows).fill(-highs.infinity),
    upper: new Float64Array(rows).fill(1),
    matrix: {
      format: "csr",
      numRows: rows,
      numCols: 0,
      starts: new Int32Array(rows + 1),
      indices: new Int32Array(),
      values: new Float64Array(),
    },
  });
  return model;
}

function costsOf(weights: readonly number[], unit: number): Float64Array {
  return Float64Array.from(weights, (weight) => -Math.min(weight / unit, COST_CAP));
}

function addColumns(model: Model, shape: Shape, columns: readonly PackingColumn[], unit: number, upper: number): void {
  const starts = new Int32Array(columns.length + 1);
  const rows: number[] = [];
  columns.forEach(({ seat, items }, at) => {
    for (const item of items) rows.push(item);
    starts[at + 1] = rows.push(shape.items + seat);
  });
  model.addCols({
    cost: costsOf(
      columns.map(({ weight }) => weight),
      unit,
    ),
    lower: new Float64Array(columns.length),
    upper: new Float64Array(columns.length).fill(upper),
    matrix: {
      format: "csc",
      numRows: shape.items + shape.seats,
      numCols: columns.length,
      starts,
      indices: Int32Array.from(rows),
      values: new Float64Array(rows.length).fill(1),
    },
  });
}

function addTrades(model: Model, { items, seats }: Shape): void {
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

export function failure(status: number): LotwiseError {
  return new LotwiseError("solver-failed", `HiGHS stopped with model status ${status}`);
}

class HighsSession implements LpSession {
  private readonly model: Model;
  private readonly weights: number[] = [];
  private readonly rows: number;
  /** The first columns buy and sell each item for an anchor. They are held at zero when there is none. */
  private readonly trades: number;
  private anchored = false;
  private unit = 1;

  constructor(
    private readonly highs: Highs,
    private readonly shape: Shape,
  ) {
    this.rows = shape.items + shape.seats;
    this.trades = 2 * shape.items;
    this.model = emptyModel(highs, shape);
    addTrades(this.model, shape);
    this.model.options.set({
      presolve: "off",
      solver: "simplex",
      simplex_strategy: CHOOSE_SIMPLEX,
      primal_feasibility_tolerance: 1e-9,
    });
  }

  async solve(added: PackingColumn[], problems: LpProblem[]): Promise<LpSolution[]> {
    if (added.length > 0) addColumns(this.model, this.shape, added, this.unit, this.highs.infinity);
    for (const { weight } of added) this.weights.push(weight);
    return problems.map((problem) => this.solveOne(problem));
  }

  close(): void {
    this.model.dispose();
  }

  private solveOne(problem: LpProblem): LpSolution {
    if (problem.scale === 0) return { used: [], prices: new Float64Array(this.shape.items) };
    const { model } = this;
    this.rescale(problem.scale);
    this.restrict(problem, true);
    this.setAnchor(problem);
    if (problem.basis) this.restoreBasis(problem.basis);
    let status = model.run().modelStatus;
    if (status !== STATUS.optimal) {
      model.clearSolver();
      status = model.run().modelStatus;
    }
    if (status !== STATUS.optimal) throw failure(status);
    const { colValue, rowDual } = model.getSolution();
    const basis = model.getBasicVariables();
    const used: LpSolution["used"] = [];
    for (const variable of basis)
      if (variable >= this.trades && colValue[variable] > 0) used.push([variable - this.trades, colValue[variable]]);
    this.restrict(problem, false);
    return { used, prices: rowDual.slice(0, this.shape.items).map((dual) => -dual * this.unit), basis };
  }

  private rescale(scale: number): void {
    const unit = unitFor(scale, TOP_COST);
    if (unit <= 4 * this.unit && this.unit <= 4 * unit) return;
    this.unit = unit;
    this.model.changeColsCost(
      { kind: "range", from: this.trades, to: this.trades + this.weights.length - 1 },
      costsOf(this.weights, unit),
    );
  }

  private setAnchor({ anchor }: LpProblem): void {
    if (!anchor && !this.anchored) return;
    this.anchored = anchor !== undefined;
    const all = { kind: "range", from: 0, to: this.trades - 1 } as const;
    const zeros = new Float64Array(this.trades);
    this.model.changeColsBounds(
      all,
      zeros,
      zeros.map(() => anchor?.pull ?? 0),
    );
    this.model.changeColsCost(
      all,
      zeros.map((_, trade) => (-signOf(trade) * (anchor?.prices[trade >> 1] ?? 0)) / this.unit),
    );
  }

  private restrict({ absent, banned }: LpProblem, restricted: boolean): void {
    const { infinity } = this.highs;
    if (absent !== null) this.model.changeRowBounds(this.shape.items + absent, -infinity, restricted ? 0 : 1);
    if (banned.length === 0) return;
    const lower = new Float64Array(banned.length);
    this.model.changeColsBounds(
      { kind: "set", indices: banned.map((column) => this.trades + column) },
      lower,
      restricted ? lower : lower.map(() => infinity),
    );
  }

  /** HiGHS numbers a basic row r as −1 − r. */
  private restoreBasis(basis: Basis): void {
    const colStatus = new Int32Array(this.trades + this.weights.length).fill(BASIS.lower);
    const rowStatus = new Int32Array(this.rows).fill(BASIS.upper);
    for (const variable of basis) {
      if (variable >= 0) colStatus[variable] = BASIS.basic;
      else rowStatus[-1 - variable] = BASIS.basic;
    }
    this.model.setBasis({ colStatus, rowStatus });
  }
}

function solveMip(highs: Highs, problem: MipProblem, onProgress?: (progress: MipProgress) => void): MipSolution {
  const { columns, start } = problem;
  const unit = unitFor(largest(columns.map(({ weight }) => weight)), TOP_COST);
  const model = emptyModel(highs, problem);
  try {
    addColumns(model, problem, columns, unit, 1);
    model.changeColsIntegrality(
      { kind: "range", from: 0, to: columns.length - 1 },
      new Int32Array(columns.length).fill(1),
    );
    model.options.set({
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      time_limit: secondsLeft(problem),
      ...MIP_OPTIONS,
    });
    const colValue = new Float64Array(columns.length);
    for (const column of start) colValue[column] = 1;
    model.setSolution({ colValue });
    let reported = performance.now();
    const status = model.run(
      onProgress && {
        [highs.constants.callbackType.mipInterrupt]: ({ data }) => {
          if (performance.now() - reported < PROGRESS_MS) return;
          reported = performance.now();
          onProgress({ best: -(data.mip_primal_bound ?? 0) * unit, bound: -(data.mip_dual_bound ?? -Infinity) * unit });
        },
      },
    ).modelStatus;
    if (status !== STATUS.optimal && status !== STATUS.timeLimit) throw failure(status);
    const found = model.info.get("primal_solution_status") === 2;
    return {
      optimal: status === STATUS.optimal,
      chosen: found
        ? [...model.getSolution().colValue].flatMap((value, column) => (value > 0.5 ? [column] : []))
        : start,
      bound: -Number(model.info.get("mip_dual_bound")) * unit,
    };
  } finally {
    model.dispose();
  }
}

let runtime: Promise<Highs> | undefined;

export function highsRuntime(): Promise<Highs> {
  // The package's types describe its CommonJS build, so TypeScript expects one more `default` than there is.
  runtime ??= (highsLoader as unknown as () => Promise<Highs>)();
  return runtime;
}

export async function loadHighs(): Promise<Solver> {
  const highs = await highsRuntime();
  return {
    openLp: (shape) => new HighsSession(highs, shape),
    solveMip: async (problem, onProgress) => solveMip(highs, problem, onProgress),
  };
}
