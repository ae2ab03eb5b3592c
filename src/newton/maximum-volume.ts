import { type BasisFactor, SparseVector } from "../engine/basis-factor.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import { type BasisKeeper, heaviestColumns } from "./basis-keeper.js";

/** An exchange is made at an entry of `W` above this. It multiplies the volume `|det(BΘ_B^½)|` by the entry's size. */
const VOLUME_GAIN = 2;
/** Pivots below these sizes, absolute and against their column's largest entry, would spoil the factors. */
const LEAST_PIVOT = 1e-7;
const LEAST_RELATIVE_PIVOT = 1e-7;
/** A sweep ends after this many candidates in a row that had no large entry after all. */
const PATIENCE = 5;
/** The fewest and the most sweeps in one call of `follow`. */
const LEAST_SWEEPS = 3;
const MOST_SWEEPS = 30;
/** Between those, sweeps go on while one changes over `UNSETTLED` of the basis, or meets an entry over `LARGE_GAIN`. */
const UNSETTLED = 0.01;
const LARGE_GAIN = 100;

/**
 * Keeps a basis of `[A I]` for which `W = Θ_B^-½ B⁻¹ N Θ_N^½` has no large entry, by the maximum-volume exchanges of
 * Schork and Gondzio (2020). `W` is never formed. A sweep computes `σᵀW` for random signs σ, in which a column with a
 * large entry is likely to be large too. It tries those columns in turn, and updates the sum after each exchange.
 */
export class MaximumVolume implements BasisKeeper {
  exchanges = 0;
  private readonly column: SparseVector;
  private readonly row: SparseVector;
  private readonly tableauRow: SparseVector;
  /** `σ_p / weight[basic[p]]`, the multiplier of row `p` of `B⁻¹N` in `sum`. */
  private readonly share: Float64Array;
  /** `shareᵀB⁻¹N`, so that entry `j` of `σᵀW` is `sum[j] · weight[j]`. */
  private readonly sum: Float64Array;
  private largestGain = 0;
  private seed = 1;

  /** @param weight `Θ^½` of `[A I]`, which the caller keeps up to date */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly factor: BasisFactor,
    private readonly basic: Int32Array,
    private readonly weight: Float64Array,
  ) {
    const { rows, columns } = matrix;
    this.column = new SparseVector(rows);
    this.row = new SparseVector(rows);
    this.tableauRow = new SparseVector(columns + rows);
    this.share = new Float64Array(rows);
    this.sum = new Float64Array(columns + rows);
  }

  /** The heaviest columns. Unit columns take the place of dependent ones, until exchanges replace them. */
  start(mostWork?: number): boolean {
    this.basic.set(heaviestColumns(this.matrix, this.weight));
    return this.factor.factorize(this.basic, mostWork) >= 0;
  }

  /** Exchanges columns until `W` seems to have no large entry, and factors the basis afresh if it has changed. */
  follow(_iterations: number, spent = (): boolean => false): boolean {
    const before = this.exchanges;
    for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
      this.largestGain = 0;
      const made = this.sweep(spent);
      if (spent()) return false;
      const settled = made <= UNSETTLED * this.basic.length && this.largestGain <= LARGE_GAIN;
      if (settled && sweep >= LEAST_SWEEPS) break;
    }
    if (this.exchanges > before) this.factor.factorize(this.basic);
    return true;
  }

  private sweep(spent: () => boolean): number {
    const { sum, weight } = this;
    const before = this.exchanges;
    let misses = 0;
    for (const j of this.candidates()) {
      if (Math.abs(sum[j]) * weight[j] <= VOLUME_GAIN) continue;
      if (this.enter(j)) misses = 0;
      else if (++misses >= PATIENCE) break;
      if (spent()) break;
    }
    return this.exchanges - before;
  }

  /** Draws new signs σ, and returns the columns at which `|σᵀW|` exceeds `VOLUME_GAIN`, the largest first. */
  private candidates(): Int32Array {
    const { row, tableauRow, share, sum, weight, basic } = this;
    for (let p = 0; p < basic.length; p++) {
      this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
      row.values[p] = share[p] = (this.seed < 0 ? -1 : 1) / weight[basic[p]];
    }
    row.listNonzeros();
    this.factor.solveTransposed(row);
    this.factor.price(row, tableauRow);
    sum.set(tableauRow.values);
    const found = tableauRow.index
      .subarray(0, tableauRow.count)
      .filter((j) => Math.abs(sum[j]) * weight[j] > VOLUME_GAIN);
    return found.sort((a, b) => Math.abs(sum[b]) * weight[b] - Math.abs(sum[a]) * weight[a] || a - b);
  }

  /** Exchanges a column at its largest entry in `W`, if that is large and a safe pivot. */
  private enter(j: number): boolean {
    const { factor, column, basic, weight } = this;
    factor.solveColumn(j, column);
    const position = this.largestEntry(weight[j]);
    if (position < 0) return false;
    factor.solveRow(position, this.row);
    factor.price(this.row, this.tableauRow);
    const exchanged = factor.exchange();
    if (exchanged) {
      const gain = (Math.abs(column.values[position]) * weight[j]) / weight[basic[position]];
      this.largestGain = Math.max(this.largestGain, gain);
      this.updateSum(j, position);
      basic[position] = j;
      this.exchanges++;
    }
    if (factor.stale) factor.factorize(basic);
    return exchanged;
  }

  private largestEntry(enteringWeight: number): number {
    const { basic, weight } = this;
    const { values, index, count } = this.column;
    let largest = 0;
    for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(values[index[k]]));
    const safe = Math.max(LEAST_PIVOT, LEAST_RELATIVE_PIVOT * largest);
    let best = VOLUME_GAIN / enteringWeight;
    let position = -1;
    for (let k = 0; k < count; k++) {
      const p = index[k];
      const size = Math.abs(values[p]);
      if (size > safe && size > best * weight[basic[p]]) [best, position] = [size / weight[basic[p]], p];
    }
    return position;
  }

  /**
   * Updates `sum` for an exchange. The pivot row takes the entering column's weight, and every other row loses a
   * multiple of it.
   */
  private updateSum(entering: number, position: number): void {
    const { sum, share, weight } = this;
    const { values, index, count } = this.tableauRow;
    const leaving = this.basic[position];
    const newShare = Math.sign(share[position]) / weight[entering];
    const multiple = (newShare - sum[entering]) / this.column.values[position];
    for (let k = 0; k < count; k++) sum[index[k]] += multiple * values[index[k]];
    sum[leaving] = share[position] + multiple;
    sum[entering] = 0;
    share[position] = newShare;
  }
}
