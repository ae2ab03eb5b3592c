import type { BasisFactor } from "../engine/basis-factor.js";
import type { KrylovMethod, NewtonStep, SplittingKernel } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport } from "../run/progress.js";
import { heaviestColumns } from "./basis-choice.js";
import { krylovCost } from "./costs.js";
import { KrylovLog } from "./krylov-log.js";
import { MaximumVolume } from "./maximum-volume.js";
import type { NewtonScaling, NewtonSolver, Tolerances } from "./newton-solver.js";

/** In exact arithmetic a solve takes at most `m` iterations; rounding delays it. */
const SPARE_ITERATIONS = 200;

/** The Krylov iterations of an interior point iteration, and the more for each entry that the factors have in a row. */
const BASE_ITERATIONS = 200;
const ITERATIONS_PER_FILL = 100;
/** The exchanges cost about as much again as the solves. */
const EXCHANGE_FACTOR = 1.5;

/** What an iteration is likely to cost with basis factors of this size: the more they fill, the denser `W` is. */
export function splittingEstimate(matrix: SparseMatrix, entries: number): number {
  const iterations = Math.min(
    matrix.rows,
    BASE_ITERATIONS + (ITERATIONS_PER_FILL * entries) / Math.max(matrix.rows, 1),
  );
  return EXCHANGE_FACTOR * iterations * krylovCost(matrix, entries);
}

/** The second phase: a Krylov method preconditioned by a basis, which follows the scaling by exchanges. */
export class SplittingSolver implements NewtonSolver {
  /** A second one costs what it saves. */
  readonly correctors = 1;
  /** Columns of `[A I]`. */
  readonly basic: Int32Array;
  readonly shift: Float64Array;
  private readonly factor: BasisFactor;
  private readonly kernel: SplittingKernel;
  private readonly weight: Float64Array;
  private readonly volume: MaximumVolume;
  private scaling!: NewtonScaling;
  private log = new KrylovLog();
  private exchangeCost = 0;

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
    this.volume = new MaximumVolume(matrix, this.factor, this.basic, this.weight);
  }

  /** Of the last iteration. */
  get cost(): number {
    return this.exchangeCost + this.log.iterations * krylovCost(this.matrix, this.factor.nonzeros);
  }

  private weigh({ inverseTheta, regularization: { delta } }: NewtonScaling): void {
    const { weight, matrix } = this;
    for (let j = 0; j < matrix.columns; j++) weight[j] = 1 / Math.sqrt(inverseTheta[j]);
    weight.fill(Math.sqrt(delta), matrix.columns);
  }

  /**
   * Starts afresh from the heaviest columns, which must happen before the first update, and returns the entries of
   * their factors. Factoring puts unit columns in place of the dependent ones, and the exchanges then replace those.
   */
  chooseBasis(scaling: NewtonScaling): number {
    this.weigh(scaling);
    this.basic.set(heaviestColumns(this.matrix, this.weight));
    this.factor.factorize(this.basic);
    return this.factor.nonzeros;
  }

  update(scaling: NewtonScaling): void {
    this.weigh(scaling);
    this.scaling = scaling;
    this.log = new KrylovLog();
    this.exchangeCost = 0;
    this.improveBasis(scaling);
  }

  private improveBasis({ inverseTheta, regularization: { delta } }: NewtonScaling): void {
    const before = this.factor.work;
    this.volume.improve();
    this.exchangeCost += this.factor.work - before;
    this.kernel.setScaling(inverseTheta, delta, this.basic);
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, { dx, dy }: NewtonStep): boolean {
    const step = { dx, dy, shift: this.shift };
    const goal = {
      method: this.method,
      tolerance: tolerances.shift,
      mostIterations: this.matrix.rows + SPARE_ITERATIONS,
    };
    if (this.log.add(this.kernel.solve(f, g, goal, step))) return true;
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
