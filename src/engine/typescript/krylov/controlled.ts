import { addScaled } from "../../../model/dense.js";
import type { SparseMatrix } from "../../../model/sparse-matrix.js";
import type { Limits } from "../../../run/limits.js";
import type { ControlledCount, ControlledKernel, KrylovGoal, KrylovRun, NewtonStep } from "../../krylov.js";
import { conjugateGradients, type NormalOperator } from "./conjugate-gradients.js";
import { ControlledFactor } from "./controlled-factor.js";
import { WeightedColumns } from "./weighted-columns.js";

export class TypeScriptControlled extends WeightedColumns implements ControlledKernel, NormalOperator {
  readonly height = this.theta.length;
  private readonly incomplete: ControlledFactor;

  constructor(
    matrix: SparseMatrix,
    dense: Uint8Array,
    order: Int32Array,
    private readonly limits: Limits,
  ) {
    super(matrix);
    this.incomplete = new ControlledFactor(matrix, dense, order, limits);
  }

  factor(inverseTheta: Float64Array, delta: number, eta: number): ControlledCount {
    this.setScaling(inverseTheta, delta);
    return this.incomplete.factor(this.theta, delta, eta);
  }

  /** The regularization's rows of `G` give one for nothing. */
  preimage(r: Float64Array): Float64Array {
    const { columns } = this.matrix;
    return this.weight.map((weight, j) => (j < columns ? 0 : r[j - columns] / weight));
  }

  precondition(r: Float64Array, z: Float64Array): void {
    this.incomplete.solve(r, z);
  }

  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, { dx, dy }: NewtonStep): KrylovRun {
    const step = this.impliedStep(f, dy);
    const change = new Float64Array(dy.length);
    const run = conjugateGradients(this, goal, this.limits, this.residual(g, step), change);
    const image = new Float64Array(this.height);
    this.expand(change, image);
    for (let j = 0; j < dx.length; j++) dx[j] = this.weight[j] * (step[j] + image[j]);
    addScaled(1, change, dy);
    return run;
  }

  release(): void {
    // The garbage collector frees everything.
  }
}
