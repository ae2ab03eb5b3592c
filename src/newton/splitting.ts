import type { BasisFactor } from "../engine/basis-factor.js";
import type { KrylovMethod, NewtonStep, SplittingKernel } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport } from "../run/progress.js";
import type { BasisKeeper } from "./basis-keeper.js";
import { COSTS } from "./cost-table.js";
import { splittingKrylovCost } from "./costs.js";
import { KrylovLog } from "./krylov-log.js";
import type { NewtonScaling, NewtonSolver, Tolerances } from "./newton-solver.js";
import { type Preset, PRESETS } from "./presets.js";
import { ritzRange } from "./ritz.js";

/** The Krylov iterations that a solve gets beyond the `m` of exact arithmetic, since rounding errors delay it. */
const SPARE_ITERATIONS = 200;
/** The greatest Ritz value converges first, within about this many iterations. */
const FORECAST_ITERATIONS = 8;

/**
 * The hybrid method's second phase: a Krylov method with the splitting preconditioner of Oliveira and Sorensen (2005),
 * which is a basis `B` of `[A I]`. Two ideas are from Schork and Gondzio (2020). The basis is kept from one iteration
 * to the next and improved by exchanges (maximum-volume.ts). And a solve is inexact, with its residual moved into the
 * basic variables as `shift`, so that the rows hold all the same.
 */
export class SplittingSolver implements NewtonSolver {
  readonly correctors: number;
  /** The columns of `[A I]` in the basis. */
  readonly basic: Int32Array;
  readonly shift: Float64Array;
  private readonly factor: BasisFactor;
  private readonly kernel: SplittingKernel;
  /** `Θ^½` for the columns of `[A I]`, where a unit column has δ for its θ. */
  private readonly weight: Float64Array;
  private readonly preset: Preset;
  private readonly keeper: BasisKeeper;
  private scaling!: NewtonScaling;
  private log = new KrylovLog();
  /** The cost of this iteration's basis exchanges. */
  private exchangeCost = 0;
  private hasBasis = false;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly method: KrylovMethod,
    { engine, settings }: Run,
  ) {
    this.basic = new Int32Array(matrix.rows);
    this.shift = new Float64Array(matrix.columns);
    this.weight = new Float64Array(matrix.columns + matrix.rows);
    this.factor = engine.basisFactor(matrix);
    const v = settings.alpha * settings.beta;
    this.kernel = engine.splitting(matrix, this.factor, { basic: v + settings.gamma, nonbasic: v });
    this.preset = PRESETS[settings.preset];
    this.correctors = this.preset.correctors;
    this.keeper = new this.preset.Keeper(matrix, this.factor, this.basic, this.weight);
  }

  /** The cost of the exchanges and solves since the last update. */
  get cost(): number {
    return this.exchangeCost + this.log.iterations * splittingKrylovCost(this.matrix, this.factor.nonzeros);
  }

  private setWeights({ inverseTheta, regularization: { delta } }: NewtonScaling): void {
    const { weight, matrix } = this;
    for (let j = 0; j < matrix.columns; j++) weight[j] = 1 / Math.sqrt(inverseTheta[j]);
    weight.fill(Math.sqrt(delta), matrix.columns);
  }

  /** Factors a first basis, and returns the entries of its factors. The first update calls this if no one has. */
  private chooseBasis(scaling: NewtonScaling, mostWork?: number): number {
    this.setWeights(scaling);
    this.hasBasis = this.keeper.start(mostWork);
    return this.hasBasis ? this.factor.nonzeros : Infinity;
  }

  /**
   * The entries of the factors once exchanges have improved the basis, which is when they fill. `Infinity`, and this
   * solver is then of no use, if that takes more than `mostWork` or if the first basis has too many entries already.
   */
  rehearse(scaling: NewtonScaling, mostWork: number, affordable: (entries: number) => boolean): number {
    const { factor } = this;
    const limit = factor.work + mostWork;
    if (!affordable(this.chooseBasis(scaling, mostWork))) return Infinity;
    return this.keeper.follow(0, () => factor.work > limit) ? factor.nonzeros : Infinity;
  }

  /** The cost of the Krylov solves of an iteration with the rehearsed basis, from the greatest Ritz value. */
  forecast({ inverseTheta, regularization: { delta } }: NewtonScaling): number {
    const { rows, columns } = this.matrix;
    this.kernel.setScaling(inverseTheta, delta, this.basic);
    const step = { dx: new Float64Array(columns), dy: new Float64Array(rows), shift: this.shift };
    const g = step.dy.map((_, i) => Math.sin(i * i + 1));
    const goal = { method: "cg", tolerance: 0, mostIterations: Math.min(rows, FORECAST_ITERATIONS) } as const;
    const run = this.kernel.solve(new Float64Array(columns), g, goal, step);
    const norm = run.diagonal.length > 0 ? ritzRange(run).max : 0;
    const iterations = COSTS.forecast.splittingIterationsPerRoot * Math.sqrt(norm);
    return (Math.min(iterations, rows) || 0) * splittingKrylovCost(this.matrix, this.factor.nonzeros);
  }

  update(scaling: NewtonScaling): void {
    if (this.hasBasis) this.setWeights(scaling);
    else this.chooseBasis(scaling);
    this.scaling = scaling;
    this.exchangeCost = 0;
    this.improveBasis(scaling);
    this.log = new KrylovLog();
  }

  private improveBasis({ inverseTheta, regularization: { delta } }: NewtonScaling): void {
    const before = this.factor.work;
    this.keeper.follow(this.log.longest);
    this.exchangeCost += this.factor.work - before;
    this.kernel.setScaling(inverseTheta, delta, this.basic);
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, { dx, dy }: NewtonStep): boolean {
    const step = { dx, dy, shift: this.shift };
    const goal = {
      method: this.method,
      tolerance: this.preset.tolerance ?? tolerances.shift,
      mostIterations: this.matrix.rows + SPARE_ITERATIONS,
    };
    if (this.log.add(this.kernel.solve(f, g, goal, step))) return true;
    // The exchanges may have missed a large entry of `W`. New random sums give them a second chance.
    this.improveBasis(this.scaling);
    return this.log.add(this.kernel.solve(f, g, goal, step));
  }

  report(): NewtonReport {
    return { phase: "splitting", ...this.log.summary(), eta: null };
  }

  release(): void {
    this.kernel.release();
    this.factor.release();
  }
}
