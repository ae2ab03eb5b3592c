import type { Releasable } from "./releasable.js";

const CANCELLED = 1e-100;

/** A dense array that knows its nonzeros: `values` is zero except at the first `count` entries of `index`. */
export class SparseVector {
  readonly values: Float64Array;
  readonly index: Int32Array;
  count = 0;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.index = new Int32Array(length);
  }

  clear(): void {
    const { values, index, count } = this;
    if (4 * count > values.length) values.fill(0);
    else for (let k = 0; k < count; k++) values[index[k]] = 0;
    this.count = 0;
  }

  /** Sets an entry that is not listed yet. */
  push(i: number, value: number): void {
    this.values[i] = value;
    this.index[this.count++] = i;
  }

  /** An entry that cancels stays listed, with a value too small to matter. */
  add(i: number, value: number): void {
    const before = this.values[i];
    if (before === 0) this.index[this.count++] = i;
    this.values[i] = before + value || CANCELLED;
  }

  /** Makes a listed entry too small to matter. */
  cancel(i: number): void {
    this.values[i] = CANCELLED;
  }

  /** After `values` has been written directly. */
  listNonzeros(): void {
    const { values, index } = this;
    let count = 0;
    for (let i = 0; i < values.length; i++) if (values[i] !== 0) index[count++] = i;
    this.count = count;
  }

  /** Of a vector of the same length. */
  copy({ values, index, count }: SparseVector): void {
    if (count > 32 && 8 * count > values.length) {
      this.values.set(values);
      this.index.set(index);
      this.count = count;
      return;
    }
    this.clear();
    for (let k = 0; k < count; k++) this.push(index[k], values[index[k]]);
  }
}

/**
 * The sparse LU factors of a basis `B`: m columns of `[A I]`, where column `n + i` is the unit vector `e_i`.
 * Results of solves with `B` are indexed by position in the basis, and those of solves with `Bᵀ` by row.
 * `A` should be scaled to entries near 1, since solves drop entries below 1e-14. `factorize` must come first.
 */
export interface BasisFactor extends Releasable {
  /** Entries in the factors, updates included. */
  readonly nonzeros: number;
  /** Whether the updates have made solves so slow or inexact that factoring afresh pays, by operation counts. */
  readonly stale: boolean;
  /** Operations spent so far, in factorizations and solves. */
  readonly work: number;

  /**
   * Factors the columns `basic`. Dependent ones are overwritten there with unit columns; returns how many. If the
   * elimination would take more than `mostWork` operations, it returns -1 and leaves no factors.
   */
  factorize(basic: Int32Array, mostWork?: number): number;

  /** `v ← B⁻¹v` */
  solve(v: SparseVector): void;
  /** `v ← B⁻ᵀv` */
  solveTransposed(v: SparseVector): void;
  /** `result ← B⁻¹a_column`, remembered for `exchange`. */
  solveColumn(column: number, result: SparseVector): void;
  /** `result ← B⁻ᵀe_position`, remembered for `exchange`. */
  solveRow(position: number, result: SparseVector): void;
  /** `result ← [A I]ᵀv` on the nonbasic columns: a row of the tableau, if `v` came from `solveRow`. */
  price(v: SparseVector, result: SparseVector): void;

  /**
   * Puts the column of the last `solveColumn` at the position of the last `solveRow`. Returns false, with the basis
   * and its factors unchanged, if the two disagree on the pivot.
   */
  exchange(): boolean;
}
