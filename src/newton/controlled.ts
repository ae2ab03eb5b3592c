import type { ControlledCount, ControlledKernel, NewtonStep } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import { emptyMatrix, type SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport } from "../run/progress.js";
import { denseLength } from "./analysis.js";
import { krylovCost } from "./costs.js";
import { KrylovLog } from "./krylov-log.js";
import type { NewtonScaling, NewtonSolver, Tolerances } from "./newton-solver.js";
import type { Observation } from "./switch-rules.js";

/** Each digit costs Krylov iterations, so a solve may leave this much more than one by the full factor. */
const LOOSENESS = 20;
/** An operation of the incomplete factorization, which sorts and chases lists, in units of cost. */
const FACTOR_OPERATION_COST = 1.5;
/** An entry of this factor costs a solve more than one of a basis, whose solves skip zeros and have dense parts. */
const ENTRY_WEIGHT = 2;

/** What a raise adds to η, and the share of the Krylov iterations that it leaves. */
const ETA_STEP = 10;
const RAISED_ITERATIONS = 0.75;
/** The share that a first factor leaves of the iterations of diagonal scaling. */
const FACTORED_ITERATIONS = 0.15;
/** A first factor's operations for each entry and for the square of the mean column, restarts included. */
const ENTRY_WORK = 20;
const SQUARE_WORK = 3;

/** Leaving a column out of the factor costs iterations, so only those this long are, however dense the others. */
const LONG_COLUMN = 100;

/** An order of elimination for the rows, and the entries of the matrix and of its full factor in that order. */
export interface RowOrder {
  readonly order: Int32Array;
  readonly edges: number;
  readonly nonzeros: number;
}

/** The first phase: conjugate gradients preconditioned by the controlled Cholesky factor. */
export class ControlledSolver implements NewtonSolver {
  readonly correctors = 0;
  /** Of the full factor. */
  readonly fullEntries: number;
  /** A solve gives up after this many iterations. */
  mostIterations = 0;
  private eta: number;
  private readonly edges: number;
  private readonly kernel: ControlledKernel;
  private count!: ControlledCount;
  private gapReduction = 1;
  private previousCondition = Infinity;
  private log = new KrylovLog();

  /** @param rowOrder an order of elimination, if one is at hand */
  constructor(
    private readonly matrix: SparseMatrix,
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
    this.kernel = run.engine.controlled(
      matrix,
      dense,
      order.filter((vertex) => vertex < rows),
    );
    // The first iterations are so well conditioned that a factor may cost more than it saves.
    this.eta = run.settings.switchRule === "cost" ? Math.min(-rows, run.settings.eta) : run.settings.eta;
  }

  /** Whether it is diagonal scaling, with the factor that the settings ask for still to come. */
  get provisional(): boolean {
    return this.eta < this.run.settings.eta;
  }

  raise(): void {
    this.eta = this.provisional ? this.run.settings.eta : this.eta + ETA_STEP;
  }

  /** The estimated cost of the factor after a raise, and its entries. */
  get raised(): { cost: number; nonzeros: number } {
    const { count, matrix } = this;
    if (this.provisional) {
      const nonzeros = Math.min(this.fullEntries, Math.max(0, this.edges + this.run.settings.eta * matrix.rows));
      const work = count.work + ENTRY_WORK * nonzeros + (SQUARE_WORK * nonzeros ** 2) / Math.max(matrix.rows, 1);
      return { cost: FACTOR_OPERATION_COST * work, nonzeros };
    }
    const nonzeros = count.nonzeros + ETA_STEP * matrix.rows;
    return { cost: FACTOR_OPERATION_COST * count.work * (nonzeros / (count.nonzeros + matrix.rows)) ** 2, nonzeros };
  }

  get iterationCost(): number {
    return krylovCost(this.matrix, ENTRY_WEIGHT * this.count.nonzeros);
  }

  update({ inverseTheta, regularization: { delta }, gapReduction }: NewtonScaling): void {
    const { rows } = this.matrix;
    this.previousCondition = this.log.summary().condition ?? Infinity;
    this.gapReduction = gapReduction;
    this.log = new KrylovLog();
    this.count = this.kernel.factor(inverseTheta, delta, Math.max(-rows, Math.min(rows, this.eta)));
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, step: NewtonStep): boolean {
    const goal = {
      method: this.run.settings.krylov,
      tolerance: LOOSENESS * tolerances.row,
      mostIterations: this.mostIterations,
    };
    return this.log.add(this.kernel.solve(f, g, goal, step));
  }

  /** @param next the estimated cost of an iteration in the next phase */
  observe(next: number): Observation {
    const { matrix, count, log, eta, gapReduction, previousCondition, raised } = this;
    const factor = FACTOR_OPERATION_COST * count.work;
    const share = this.provisional ? FACTORED_ITERATIONS : RAISED_ITERATIONS;
    const costs = {
      factor,
      krylov: log.iterations * this.iterationCost,
      factorGrowth: raised.cost / Math.max(factor, 1),
      krylovGrowth: (share * krylovCost(matrix, ENTRY_WEIGHT * raised.nonzeros)) / this.iterationCost,
      next,
    };
    const condition = log.summary().condition ?? 1;
    return { rows: matrix.rows, k: log.longest, condition, previousCondition, eta, gapReduction, costs };
  }

  report(): NewtonReport {
    return { phase: "controlled", ...this.log.summary(), eta: this.eta };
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
