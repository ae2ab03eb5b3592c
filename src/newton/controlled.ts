import type { ControlledCount, ControlledKernel, NewtonStep } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import { emptyMatrix, type SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport } from "../run/progress.js";
import { denseLength } from "./analysis.js";
import { COSTS } from "./cost-table.js";
import { controlledFactorCost, controlledKrylovCost } from "./costs.js";
import { ETA_STEP, EtaSchedule } from "./eta-schedule.js";
import { KrylovLog } from "./krylov-log.js";
import type { NewtonScaling, NewtonSolver, Tolerances } from "./newton-solver.js";
import { PRESETS } from "./presets.js";
import type { Observation, SwitchRule } from "./switch-rule.js";

/** The Krylov iterations that a solve gets beyond its limit, since rounding errors delay convergence. */
const SPARE_ITERATIONS = 50;
/** A dense column stays out of the factor only if it is longer than this, since leaving one out costs iterations. */
const LONG_COLUMN = 100;

/** An order of elimination for the rows of `AΘAᵀ`. */
export interface RowOrder {
  readonly order: Int32Array;
  /** The entries of the matrix below its diagonal. */
  readonly edges: number;
  /** The entries of its full factor in this order. */
  readonly nonzeros: number;
}

/** The forecast for the factor after a raise of η. */
interface RaiseForecast {
  /** The cost of computing it. */
  readonly cost: number;
  readonly nonzeros: number;
  /** Its Krylov iterations over those of the present factor. */
  readonly iterationShare: number;
}

/** The Krylov iterations after which a solve with this limit is given up. */
export function allowedIterations(limit: number): number {
  return Math.ceil(limit) + SPARE_ITERATIONS;
}

/**
 * The hybrid method's first phase: conjugate gradients on `AΘAᵀ + δI`, preconditioned by the controlled Cholesky
 * factorization of Campos (1995). It reports what it sees, and leaves every decision to its caller.
 */
export class ControlledSolver implements NewtonSolver {
  readonly correctors = 0;
  /** The entries that the full factor would have. */
  readonly fullEntries: number;
  /** Read at each update, so the caller may raise it between them. */
  readonly eta: EtaSchedule;
  private readonly edges: number;
  private readonly kernel: ControlledKernel;
  private count!: ControlledCount;
  private gapReduction = 1;
  private previousCondition = Infinity;
  private log = new KrylovLog();

  /** @param rowOrder an order of elimination, if one is at hand */
  constructor(
    private readonly matrix: SparseMatrix,
    rule: SwitchRule,
    private readonly run: Run,
    rowOrder?: RowOrder,
  ) {
    const { start, rows, columns } = matrix;
    const limit = Math.max(LONG_COLUMN, denseLength(matrix));
    const dense = new Uint8Array(columns);
    for (let j = 0; j < columns; j++) if (start[j + 1] - start[j] > limit) dense[j] = 1;
    const { order, edges, nonzeros } = rowOrder ?? minimumDegreeOrder(matrix, dense, run);
    this.fullEntries = nonzeros;
    this.edges = edges;
    const firstEta = PRESETS[run.settings.preset].firstEta?.(2 * edges + rows, rows);
    this.eta = new EtaSchedule(rule, rows, firstEta === undefined ? run.settings : { ...run.settings, eta: firstEta });
    this.kernel = run.engine.controlled(
      matrix,
      dense,
      order.filter((vertex) => vertex < rows),
    );
  }

  /** The cost of one Krylov iteration with the present factor. */
  get krylovCost(): number {
    return controlledKrylovCost(this.matrix, this.count.nonzeros);
  }

  update({ inverseTheta, regularization: { delta }, gapReduction }: NewtonScaling): void {
    const { rows } = this.matrix;
    this.previousCondition = this.log.summary().condition ?? Infinity;
    this.gapReduction = gapReduction;
    this.log = new KrylovLog();
    this.count = this.kernel.factor(inverseTheta, delta, Math.max(-rows, Math.min(rows, this.eta.value)));
  }

  solve(
    f: Float64Array,
    g: Float64Array,
    tolerances: Tolerances,
    step: NewtonStep,
    mostIterations = allowedIterations(this.matrix.rows),
  ): boolean {
    const { krylov, preset } = this.run.settings;
    const goal = { method: krylov, tolerance: PRESETS[preset].tolerance ?? tolerances.krylovRow, mostIterations };
    return this.log.add(this.kernel.solve(f, g, goal, step));
  }

  /** The work of a factorization grows as the square of its entries. A first factor has none to extrapolate from. */
  forecastRaise(): RaiseForecast {
    const { count, eta } = this;
    const { rows } = this.matrix;
    const { forecast } = COSTS;
    if (eta.deferred) {
      const nonzeros = Math.min(this.fullEntries, Math.max(0, this.edges + eta.next * rows));
      const work =
        count.work +
        forecast.firstFactorEntryWork * nonzeros +
        (forecast.firstFactorSquareWork * nonzeros ** 2) / Math.max(rows, 1);
      return { cost: controlledFactorCost(work), nonzeros, iterationShare: forecast.firstFactorIterations };
    }
    const step = eta.next - eta.value;
    const nonzeros = count.nonzeros + step * rows;
    const cost = controlledFactorCost(count.work) * (nonzeros / (count.nonzeros + rows)) ** 2;
    return { cost, nonzeros, iterationShare: forecast.raisedIterations ** (step / ETA_STEP) };
  }

  /**
   * What a switching rule is told of the solves since the last update.
   * @param next the estimated cost of the same progress in the next phase
   */
  observe(next: number): Observation {
    const { matrix, log, gapReduction, previousCondition, krylovCost } = this;
    const raised = this.forecastRaise();
    const factor = controlledFactorCost(this.count.work);
    const costs = {
      factor,
      krylov: log.iterations * krylovCost,
      factorGrowth: raised.cost / Math.max(factor, 1),
      krylovGrowth: (raised.iterationShare * controlledKrylovCost(matrix, raised.nonzeros)) / krylovCost,
      next,
    };
    const condition = log.summary().condition ?? 1;
    const eta = this.eta.value;
    return { rows: matrix.rows, k: log.longest, condition, previousCondition, eta, gapReduction, costs };
  }

  report(): NewtonReport {
    return { phase: "controlled", ...this.log.summary(), eta: this.eta.value };
  }

  release(): void {
    this.kernel.release();
  }
}

function minimumDegreeOrder(matrix: SparseMatrix, dense: Uint8Array, { engine }: Run): RowOrder {
  const pattern = engine.newtonPattern(matrix, emptyMatrix(matrix.columns, matrix.columns), dense);
  const order = pattern.order("minimum-degree");
  const { nonzeros } = pattern.count(order);
  pattern.release();
  return { order, edges: pattern.edges, nonzeros };
}
