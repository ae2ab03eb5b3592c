import { SparseVector } from "../../engine/basis-factor.js";
import type { Problem } from "../../model/problem.js";
import { addProduct, type SparseMatrix, transpose } from "../../model/sparse-matrix.js";
import type { Domain } from "../domain.js";
import { roundingError } from "../tolerances.js";

/**
 * A sum of multiples of rows, as an identity over the columns and the rows' activities: `Σ λ_i (a_iᵀx − s_i) = 0`.
 * Variable `n + i` is the activity `s_i`. It holds whatever the multipliers are, so their errors cannot spoil a cut.
 */
export class Aggregation {
  readonly n: number;
  readonly rows: SparseMatrix;
  readonly sum: SparseVector;
  /** Of every variable: its bounds, whether it is integer, and its value at the point to be cut off. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly point: Float64Array;
  /** How large each variable gets: by its finite bounds and the point for a column, and `Σ|a_ij| reach_j` for a row. */
  readonly reach: Float64Array;
  /** The count of rows in the sum, and `Σ|λ_i| reach_i` over them. */
  private count = 0;
  private size = 0;

  constructor(
    readonly problem: Problem,
    domain: Domain,
    x: Float64Array,
  ) {
    const { rows: m, columns: n } = problem.matrix;
    this.n = n;
    this.rows = transpose(problem.matrix);
    this.sum = new SparseVector(n + m);
    this.lower = new Float64Array(n + m);
    this.upper = new Float64Array(n + m);
    this.integer = new Uint8Array(n + m);
    this.point = new Float64Array(n + m);
    for (let j = 0; j < n; j++) {
      this.lower[j] = domain.integer[j] ? domain.lower[j] : problem.lower[j];
      this.upper[j] = domain.integer[j] ? domain.upper[j] : problem.upper[j];
    }
    this.lower.set(problem.rowLower, n);
    this.upper.set(problem.rowUpper, n);
    this.integer.set(domain.integer);
    this.point.set(x);
    addProduct(problem.matrix, x, 1, this.point.subarray(n));
    for (let i = 0; i < m; i++) this.integer[n + i] = Number(this.isIntegerRow(i));
    this.reach = new Float64Array(n + m);
    const { start, index, value } = problem.matrix;
    for (let j = 0; j < n; j++) {
      this.reach[j] = Math.max(...[this.lower[j], this.upper[j], x[j], 1].filter(Number.isFinite).map(Math.abs));
      for (let p = start[j]; p < start[j + 1]; p++) this.reach[n + index[p]] += Math.abs(value[p]) * this.reach[j];
    }
  }

  /** By how much the rounding of its coefficients can make the sum miss zero. */
  get error(): number {
    return roundingError(this.count, this.size);
  }

  clear(): void {
    this.sum.clear();
    this.count = this.size = 0;
  }

  /** How far a variable is from its nearer bound. */
  distance(v: number): number {
    return Math.min(this.point[v] - this.lower[v], this.upper[v] - this.point[v]);
  }

  addRow(i: number, multiplier: number): void {
    const { start, index, value } = this.rows;
    for (let p = start[i]; p < start[i + 1]; p++) this.sum.add(index[p], multiplier * value[p]);
    this.sum.add(this.n + i, -multiplier);
    this.count++;
    this.size += Math.abs(multiplier) * this.reach[this.n + i];
  }

  /** Adds the multiple of the row of the matrix's entry `p` that cancels that entry's column `j`. */
  eliminate(j: number, p: number): void {
    const { index, value } = this.problem.matrix;
    this.addRow(index[p], -this.sum.values[j] / value[p]);
    this.sum.cancel(j);
  }

  private isIntegerRow(i: number): boolean {
    const { start, index, value } = this.rows;
    const whole = (bound: number): boolean => Math.floor(bound) === bound;
    for (let p = start[i]; p < start[i + 1]; p++) if (!this.integer[index[p]] || !whole(value[p])) return false;
    return whole(this.lower[this.n + i]) && whole(this.upper[this.n + i]);
  }
}
