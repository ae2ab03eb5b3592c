import { type BasisFactor, SparseVector } from "../engine/basis-factor.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import { type BasisKeeper, importanceOf } from "./basis-keeper.js";

/** The basis is chosen afresh once a solve has taken this share of `m` iterations. */
const SLOW_SHARE = 1 / 8;
/** A column whose part outside the chosen ones is below this, absolutely or against its largest entry, depends on them. */
const LEAST_PIVOT = 1e-6;
/** The same for that part's sum with random factors, which may be small by chance. */
const LEAST_PROBE = LEAST_PIVOT / 100;

/**
 * The basis of Oliveira and Sorensen (2005): the first `m` independent columns by decreasing `‖a_j‖·θ_j^½`, kept until
 * the Krylov method slows. It starts from the unit columns, and each column in turn takes the place of one that is open.
 */
export class FirstColumns implements BasisKeeper {
  private readonly column: SparseVector;
  private readonly row: SparseVector;
  /** `σᵀB⁻¹[A I]` for a random σ on the open positions. It vanishes at the columns that depend on the chosen ones. */
  private readonly probe: SparseVector;
  private readonly open: Uint8Array;
  private seed = 1;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly factor: BasisFactor,
    private readonly basic: Int32Array,
    private readonly weight: Float64Array,
  ) {
    this.column = new SparseVector(matrix.rows);
    this.row = new SparseVector(matrix.rows);
    this.probe = new SparseVector(matrix.columns + matrix.rows);
    this.open = new Uint8Array(matrix.rows);
  }

  start(mostWork = Infinity): boolean {
    const limit = this.factor.work + mostWork;
    return this.choose(() => this.factor.work > limit);
  }

  follow(iterations: number, spent = (): boolean => false): boolean {
    return iterations < SLOW_SHARE * this.basic.length || this.choose(spent);
  }

  private choose(spent: () => boolean): boolean {
    const { matrix, factor, basic, open, probe } = this;
    const importance = importanceOf(matrix, this.weight);
    const order = Int32Array.from(importance.keys()).sort((a, b) => importance[b] - importance[a] || a - b);
    for (let p = 0; p < basic.length; p++) basic[p] = matrix.columns + p;
    open.fill(1);
    factor.factorize(basic);
    const probeWork = this.renewProbe();
    let left = basic.length;
    let wasted = 0;
    for (let k = 0; k < order.length && left > 0; k++) {
      const j = order[k];
      if (j < matrix.columns && Math.abs(probe.values[j]) < LEAST_PROBE) continue;
      const before = factor.work;
      if (this.take(j)) left--;
      else wasted += factor.work - before;
      if (wasted > probeWork + factor.nonzeros) {
        this.renewProbe();
        wasted = 0;
      }
      if (spent()) return false;
    }
    factor.factorize(basic);
    return true;
  }

  /** Returns the work that it took. */
  private renewProbe(): number {
    const { factor, row, open } = this;
    const before = factor.work;
    for (let p = 0; p < open.length; p++) {
      this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
      row.values[p] = open[p] * (1.5 + this.seed / 2 ** 32);
    }
    row.listNonzeros();
    factor.solveTransposed(row);
    factor.price(row, this.probe);
    return factor.work - before;
  }

  /** Puts a column at the open position of its largest entry, unless it depends on the chosen ones. */
  private take(j: number): boolean {
    const { factor, basic, open, column } = this;
    factor.solveColumn(j, column);
    let largest = 1;
    let position = -1;
    let pivot = 0;
    for (let k = 0; k < column.count; k++) {
      const p = column.index[k];
      const size = Math.abs(column.values[p]);
      largest = Math.max(largest, size);
      if (open[p] && size > pivot) [position, pivot] = [p, size];
    }
    if (pivot < LEAST_PIVOT * largest) return false;
    if (basic[position] !== j) {
      factor.solveRow(position, this.row);
      if (factor.exchange()) basic[position] = j;
    }
    const taken = basic[position] === j;
    if (taken) open[position] = 0;
    if (factor.stale) factor.factorize(basic);
    return taken;
  }
}
