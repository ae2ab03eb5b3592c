import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import { type BasisFactor, SparseVector } from "../basis-factor.js";
import { Elimination, type Pivots } from "./basis/elimination.js";
import { Pricer } from "./basis/pricer.js";
import { SMALLEST_PIVOT, WORN_PIVOT, WRONG_PIVOT } from "./basis/tolerances.js";
import { Triangle } from "./basis/triangle.js";

const BYTES_PER_ROW = 300;
const STRICTEST_THRESHOLD = 0.8;

/**
 * `B = L D U` with unit triangles. An exchange is a Forrest-Tomlin update that retires the slot of the leaving column
 * and adds one: `L` gains a row, `U` a column and `D` the pivot, so both stay triangular.
 */
export class TypeScriptBasisFactor implements BasisFactor {
  work = 0;
  private readonly basic: Int32Array;
  private readonly lower: Triangle;
  /** Transposed. */
  private readonly upper: Triangle;
  private readonly pivots: Pivots;
  private readonly elimination: Elimination;
  private readonly pricer: Pricer;
  private readonly slots: SparseVector;
  /** `D⁻¹L⁻¹a_entering`, `D⁻¹U⁻ᵀe_leaving` and `B⁻¹a_entering`. */
  private readonly spike: SparseVector;
  private readonly eta: SparseVector;
  private readonly column: SparseVector;
  private bytes = 0;
  private entering = -1;
  private leaving = -1;
  private factored = false;
  private inexact = false;
  private freshNonzeros = 0;
  /** The share of the solves since the factorization that is due to updates. */
  private updateWork = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly limits: Limits,
  ) {
    const m = matrix.rows;
    const allowance = {
      poll: () => limits.poll(),
      reserve: (bytes: number) => {
        limits.reserve(bytes);
        this.bytes += bytes;
      },
    };
    allowance.reserve(BYTES_PER_ROW * m + 12 * matrix.index.length);
    const capacity = m + Math.min(m + 4, 1000);
    this.basic = new Int32Array(m);
    this.lower = new Triangle(capacity, allowance);
    this.upper = new Triangle(capacity, allowance);
    this.pivots = {
      rowOf: new Int32Array(capacity).fill(-1),
      positionOf: new Int32Array(capacity),
      diagonal: new Float64Array(capacity),
      slotOfRow: new Int32Array(m),
      slotOfPosition: new Int32Array(m),
      lower: this.lower.columns,
      upper: this.upper.columns,
    };
    this.elimination = new Elimination(matrix, this.pivots, allowance);
    this.pricer = new Pricer(matrix);
    this.slots = new SparseVector(capacity);
    this.spike = new SparseVector(capacity);
    this.eta = new SparseVector(capacity);
    this.column = new SparseVector(m);
  }

  get nonzeros(): number {
    return this.lower.nonzeros + this.upper.nonzeros + this.matrix.rows;
  }

  get stale(): boolean {
    const worn = this.inexact || this.updateWork > 2 * this.elimination.work + this.matrix.index.length;
    return worn && this.lower.size > this.matrix.rows;
  }

  factorize(basic: Int32Array, mostWork = Infinity): number {
    const m = this.matrix.rows;
    this.factored = false;
    this.limits.poll();
    const rank = this.elimination.run(basic, mostWork);
    if (rank < 0) return -1;
    this.lower.finish(this.pivots.slotOfRow, m);
    this.upper.finish(this.pivots.slotOfPosition, rank);
    this.basic.set(basic);
    this.pricer.flags.fill(0);
    for (let k = 0; k < m; k++) this.pricer.flags[basic[k]] = 1;
    this.entering = this.leaving = -1;
    this.inexact = false;
    this.freshNonzeros = this.nonzeros;
    this.work += this.elimination.work;
    this.updateWork = 0;
    this.factored = true;
    return m - rank;
  }

  solve(v: SparseVector): void {
    this.load(v, this.pivots.slotOfRow);
    this.run(this.lower, null, this.upper, this.pivots.positionOf, v);
  }

  solveTransposed(v: SparseVector): void {
    this.load(v, this.pivots.slotOfPosition);
    this.run(this.upper, null, this.lower, this.pivots.rowOf, v);
  }

  solveColumn(column: number, result: SparseVector): void {
    const { columns: n, start, index, value } = this.matrix;
    const { slotOfRow, positionOf } = this.pivots;
    this.requireFactors();
    if (column >= n) this.slots.push(slotOfRow[column - n], 1);
    else for (let p = start[column]; p < start[column + 1]; p++) this.slots.push(slotOfRow[index[p]], value[p]);
    this.run(this.lower, this.spike, this.upper, positionOf, result);
    this.column.copy(result);
    this.entering = column;
  }

  solveRow(position: number, result: SparseVector): void {
    this.requireFactors();
    this.slots.push(this.pivots.slotOfPosition[position], 1);
    this.run(this.upper, this.eta, this.lower, this.pivots.rowOf, result);
    this.leaving = position;
  }

  price(v: SparseVector, result: SparseVector): void {
    this.requireFactors();
    this.work += this.pricer.price(v, result);
  }

  exchange(): boolean {
    const { entering, leaving, spike, eta, elimination } = this;
    const { diagonal } = this.pivots;
    this.requireFactors();
    if (entering < 0 || leaving < 0) throw new Error("an exchange needs a solveColumn and a solveRow before it");
    if (this.pricer.flags[entering] === 1 || this.column.values[leaving] === 0) return false;
    let pivot = 0;
    for (let k = 0; k < eta.count; k++) {
      const slot = eta.index[k];
      pivot += eta.values[slot] * diagonal[slot] * spike.values[slot];
    }
    const error = Math.abs(pivot / this.column.values[leaving] - 1);
    if (!(error <= WORN_PIVOT)) {
      const fresh = this.lower.size === this.matrix.rows;
      if (fresh) elimination.threshold = Math.min(STRICTEST_THRESHOLD, 2 * elimination.threshold);
      this.inexact = true;
    }
    if (!(error <= WRONG_PIVOT && Math.abs(pivot) >= SMALLEST_PIVOT)) return false;
    if (this.lower.size === diagonal.length) return this.exchangeAfresh();
    this.update(pivot);
    return true;
  }

  release(): void {
    this.limits.reserve(-this.bytes);
    this.bytes = 0;
  }

  /** When the updates have used up every slot. */
  private exchangeAfresh(): boolean {
    const { basic, leaving } = this;
    const next = basic.slice();
    const previous = basic.slice();
    next[leaving] = this.entering;
    if (this.factorize(next) === 0) return true;
    this.factorize(previous);
    return false;
  }

  private update(pivot: number): void {
    const { entering, leaving, basic } = this;
    const { slotOfPosition, positionOf, diagonal } = this.pivots;
    const retired = slotOfPosition[leaving];
    const added = (slotOfPosition[leaving] = this.lower.size);
    this.factored = false; // in case memory runs out half way
    positionOf[retired] = -1;
    positionOf[added] = leaving;
    diagonal[retired] = Infinity;
    diagonal[added] = pivot;
    this.lower.appendRow(this.eta, -1);
    this.upper.appendRow(this.spike, 1);
    this.upper.isolate(retired);
    this.pricer.flags[basic[leaving]] = 0;
    this.pricer.flags[(basic[leaving] = entering)] = 1;
    this.entering = this.leaving = -1;
    this.work += 4 * (this.eta.count + this.spike.count);
    this.factored = true;
  }

  private requireFactors(): void {
    if (!this.factored) throw new Error("the basis has not been factored");
  }

  private load({ index, values, count }: SparseVector, slotOf: Int32Array): void {
    this.requireFactors();
    for (let k = 0; k < count; k++) this.slots.push(slotOf[index[k]], values[index[k]]);
  }

  /** Solves for the right-hand side in `slots`, and leaves that empty. */
  private run(
    first: Triangle,
    halfway: SparseVector | null,
    second: Triangle,
    labels: Int32Array,
    result: SparseVector,
  ): void {
    const { slots } = this;
    const { values: x, index } = slots;
    const { diagonal } = this.pivots;
    let work = first.solve(slots);
    let count = 0;
    for (let k = 0; k < slots.count; k++) {
      const slot = index[k];
      if ((x[slot] /= diagonal[slot]) !== 0) index[count++] = slot;
    }
    slots.count = count;
    halfway?.copy(slots);
    work += second.solveTransposed(slots);
    result.clear();
    for (let k = 0; k < slots.count; k++) {
      const slot = index[k];
      if (labels[slot] >= 0) result.push(labels[slot], x[slot]);
      x[slot] = 0;
    }
    slots.count = 0;
    this.work += work;
    this.updateWork += work * (1 - this.freshNonzeros / this.nonzeros);
  }
}
