import { addScaled } from "../../../model/dense.js";
import type { SparseMatrix } from "../../../model/sparse-matrix.js";
import type { Limits } from "../../../run/limits.js";
import { type BasisFactor, SparseVector } from "../../basis-factor.js";
import type { KrylovGoal, KrylovRun, ShiftedStep, SplitScales, SplittingKernel } from "../../krylov.js";
import { conjugateGradients, type NormalOperator } from "./conjugate-gradients.js";
import { minres } from "./minres.js";
import { WeightedColumns } from "./weighted-columns.js";

/** Long vectors are indexed by the columns of `[A I]`, so `G` is `[I W]ᵀ` with its rows in that order. */
export class TypeScriptSplitting implements SplittingKernel, NormalOperator {
  readonly height: number;
  private readonly columns: WeightedColumns;
  private readonly vector: SparseVector;
  private basic: Int32Array = new Int32Array(0);

  constructor(
    matrix: SparseMatrix,
    private readonly basis: BasisFactor,
    private readonly scales: SplitScales,
    private readonly limits: Limits,
  ) {
    this.height = matrix.columns + matrix.rows;
    this.columns = new WeightedColumns(matrix);
    this.vector = new SparseVector(matrix.rows);
  }

  setScaling(inverseTheta: Float64Array, delta: number, basic: Int32Array): void {
    this.columns.setScaling(inverseTheta, delta);
    this.basic = basic;
  }

  /** `Θ_B^-½ B⁻¹ r` */
  private fromRows(r: Float64Array, result: Float64Array): void {
    const { vector, basic } = this;
    vector.values.set(r);
    vector.listNonzeros();
    this.basis.solve(vector);
    for (let p = 0; p < basic.length; p++) result[p] = vector.values[p] / this.columns.weight[basic[p]];
  }

  /** Also leaves `B⁻ᵀ Θ_B^-½ u` in `vector`. */
  expand(u: Float64Array, t: Float64Array): void {
    const { vector, basic } = this;
    for (let p = 0; p < basic.length; p++) vector.values[p] = u[p] / this.columns.weight[basic[p]];
    vector.listNonzeros();
    this.basis.solveTransposed(vector);
    this.columns.expand(vector.values, t);
    for (let p = 0; p < basic.length; p++) t[basic[p]] = u[p];
  }

  contract(t: Float64Array, q: Float64Array): void {
    const { basic } = this;
    const own = Float64Array.from(basic, (j) => t[j]);
    for (const j of basic) t[j] = 0;
    this.columns.contract(t, q);
    this.fromRows(q, q);
    basic.forEach((j, p) => (q[p] += t[j] = own[p]));
  }

  preimage(r: Float64Array): Float64Array {
    const t = new Float64Array(this.height);
    this.basic.forEach((j, p) => (t[j] = r[p]));
    return t;
  }

  precondition(r: Float64Array, z: Float64Array): void {
    z.set(r);
  }

  /** Solves the doubly split system into `taken`, whose basic entries go to `u`. */
  private runMinres(goal: KrylovGoal, r: Float64Array, u: Float64Array, taken: Float64Array): KrylovRun {
    const { basic, scales } = this;
    const s = new Float64Array(this.height).fill(scales.nonbasic);
    for (const j of basic) s[j] = scales.basic;
    const applyScale = (v: Float64Array): Float64Array => {
      for (let j = 0; j < v.length; j++) v[j] *= s[j];
      return v;
    };
    const scaled = new Float64Array(this.height);
    const multiply = (p: Float64Array, q: Float64Array): void => {
      scaled.set(p);
      applyScale(scaled);
      basic.forEach((j, position) => (u[position] = scaled[j]));
      this.expand(u, q);
      addScaled(-1, scaled, q);
      this.contract(scaled, u);
      basic.forEach((j, position) => (q[j] = u[position]));
      applyScale(q);
    };
    const tolerance = goal.tolerance * Math.min(Math.abs(scales.basic), Math.abs(scales.nonbasic));
    const run = minres(multiply, { ...goal, tolerance }, this.limits, applyScale(this.preimage(r)), taken);
    applyScale(taken);
    basic.forEach((j, position) => (u[position] = taken[j]));
    return run;
  }

  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, { dx, dy, shift }: ShiftedStep): KrylovRun {
    const { columns } = this;
    const step = columns.impliedStep(f, dy);
    const r = columns.residual(g, step);
    this.fromRows(r, r);

    // The change in Θ^-½ dx: `implied` by the change in dy, and `taken`, which MINRES finds apart from it.
    const u = new Float64Array(r.length);
    const implied = new Float64Array(this.height);
    const taken = new Float64Array(this.height);
    const indefinite = goal.method === "minres";
    const run = indefinite ? this.runMinres(goal, r, u, taken) : conjugateGradients(this, goal, this.limits, r, u);
    this.expand(u, implied);
    addScaled(1, this.vector.values, dy);
    if (!indefinite) taken.set(implied);
    addScaled(1, taken, step);

    this.fromRows(columns.residual(g, step), r);
    const correction = this.preimage(r);
    for (let j = 0; j < dx.length; j++) {
      dx[j] = columns.weight[j] * (step[j] + correction[j]);
      shift[j] = columns.weight[j] * (taken[j] - implied[j] + correction[j]);
    }
    return run;
  }

  release(): void {
    // The garbage collector frees everything.
  }
}
