import { type BasisFactor, SparseVector } from "../engine/basis-factor.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import { type BasisKeeper, heaviestColumns } from "./basis-keeper.js";

/** An exchange is made at an entry of `W` above this. It multiplies the volume `|det(BΘ_B^½)|` by the entry's size. */
const VOLUME_GAIN = 2;
/** Pivots below these sizes, absolute and against their column's largest entry, would spoil the factors. */
const LEAST_PIVOT = 1e-7;
const LEAST_RELATIVE_PIVOT = 1e-7;
/**
 * A sweep ends after this many candidates in a row that had no large entry after all, or after this share of the last
 * solve's iterations if that is more: the slower the solves, the more a better basis is worth.
 */
const PATIENCE = 5;
const PATIENCE_SHARE = 0.1;
/** The fewest sweeps in one call of `follow`, and the most that are made for their count of exchanges alone. */
const LEAST_SWEEPS = 3;
const MOST_SWEEPS = 30;
/**
 * Between those, sweeps go on while one changes over `UNSETTLED` of the basis. They always do after an entry over
 * `LARGE_GAIN`, since a few of those stall a Krylov method; the volume is bounded, so such exchanges end.
 */
const UNSETTLED = 0.01;
const LARGE_GAIN = 100;
/** Which of the two integers in a double holds the end of its mantissa. */
const LOWER_HALF = new Int32Array(Float64Array.of(1).buffer).indexOf(0);

/**
 * Keeps a basis of `[A I]` for which `W = Θ_B^-½ B⁻¹ N Θ_N^½` has no large entry, by the maximum-volume exchanges of
 * Schork and Gondzio (2020). `W` is never formed. A sweep computes `σᵀW` for random signs σ, in which a column with a
 * large entry is likely to be large too. It tries those columns in turn, and updates σ's multipliers after each exchange.
 */
export class MaximumVolume implements BasisKeeper {
  exchanges = 0;
  private readonly column: SparseVector;
  private readonly row: SparseVector;
  private readonly tableauRow: SparseVector;
  /** `σ_p / weight[basic[p]]`, the multiplier of row `p` of `B⁻¹N`. */
  private readonly share: Float64Array;
  /** `y = B⁻ᵀshare`, so that entry `j` of `σᵀW` is `yᵀa_j · weight[j]`. */
  private readonly multipliers: Float64Array;
  /** The candidates' sizes, each with its column in the lower half of its bits, so that a plain sort orders them. */
  private readonly keys: Float64Array;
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
    this.multipliers = new Float64Array(rows);
    this.keys = new Float64Array(columns + rows);
  }

  /** The heaviest columns. Unit columns take the place of dependent ones, until exchanges replace them. */
  start(mostWork?: number): boolean {
    this.basic.set(heaviestColumns(this.matrix, this.weight));
    return this.factor.factorize(this.basic, mostWork) >= 0;
  }

  /** Exchanges columns until `W` seems to have no large entry, and factors the basis afresh if it has changed. */
  follow(iterations: number, spent = (): boolean => false): boolean {
    const before = this.exchanges;
    for (let sweep = 1; sweep <= MOST_SWEEPS + this.basic.length; sweep++) {
      this.largestGain = 0;
      const made = this.sweep(Math.max(PATIENCE, PATIENCE_SHARE * iterations), spent);
      if (spent()) return false;
      const settled = sweep >= (made <= UNSETTLED * this.basic.length ? LEAST_SWEEPS : MOST_SWEEPS);
      if (settled && this.largestGain <= LARGE_GAIN) break;
    }
    if (this.exchanges > before) this.factor.factorize(this.basic);
    return true;
  }

  private sweep(patience: number, spent: () => boolean): number {
    const before = this.exchanges;
    const count = this.findCandidates();
    const halves = new Int32Array(this.keys.buffer);
    for (let k = count - 1, misses = 0; k >= 0 && misses < patience; k--) {
      const j = halves[2 * k + LOWER_HALF];
      if (Math.abs(this.sumAt(j)) * this.weight[j] <= VOLUME_GAIN) continue;
      misses = this.enter(j) ? 0 : misses + 1;
      if (spent()) break;
    }
    return this.exchanges - before;
  }

  /** Draws new signs σ, and sorts into `keys` the columns at which `|σᵀW|` exceeds `VOLUME_GAIN`. Returns their count. */
  private findCandidates(): number {
    const { row, tableauRow, keys } = this;
    this.seed = drawShares(this.seed, this.basic, this.weight, this.share);
    row.values.set(this.share);
    row.listNonzeros();
    this.factor.solveTransposed(row);
    this.multipliers.set(row.values);
    this.factor.price(row, tableauRow);
    const count = listLarge(tableauRow, this.weight, keys);
    keys.subarray(0, count).sort();
    return count;
  }

  /** `yᵀa_j` */
  private sumAt(j: number): number {
    const { columns, start, index, value } = this.matrix;
    const { multipliers } = this;
    if (j >= columns) return multipliers[j - columns];
    let sum = 0;
    for (let p = start[j]; p < start[j + 1]; p++) sum += value[p] * multipliers[index[p]];
    return sum;
  }

  /** Exchanges a column at its largest entry in `W`, if that is large and a safe pivot. */
  private enter(j: number): boolean {
    const { factor, column, basic, weight, share } = this;
    factor.solveColumn(j, column);
    const position = largestEntry(column, share, VOLUME_GAIN / weight[j]);
    if (position < 0) return false;
    factor.solveRow(position, this.row);
    const exchanged = factor.exchange();
    if (exchanged) {
      const pivot = column.values[position];
      this.largestGain = Math.max(this.largestGain, Math.abs(pivot * share[position]) * weight[j]);
      // The pivot row takes the entering column's weight, and every other row loses a multiple of it.
      share[position] = Math.sign(share[position]) / weight[j];
      addMultiple((share[position] - this.sumAt(j)) / pivot, this.row, this.multipliers);
      basic[position] = j;
      this.exchanges++;
    }
    if (factor.stale) factor.factorize(basic);
    return exchanged;
  }
}

/** Returns the next seed. */
function drawShares(seed: number, basic: Int32Array, weight: Float64Array, share: Float64Array): number {
  for (let p = 0; p < basic.length; p++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    share[p] = ((seed >> 31) | 1) / weight[basic[p]];
  }
  return seed;
}

function listLarge({ values, index, count }: SparseVector, weight: Float64Array, keys: Float64Array): number {
  const halves = new Int32Array(keys.buffer);
  let found = 0;
  for (let k = 0; k < count; k++) {
    const j = index[k];
    const size = Math.abs(values[j]) * weight[j];
    if (!(size > VOLUME_GAIN && size < Infinity)) continue;
    keys[found] = size;
    halves[2 * found++ + LOWER_HALF] = j;
  }
  return found;
}

/** The safe pivot at which `|column · share|` is largest, or -1 if that is not above `least`. */
function largestEntry(column: SparseVector, share: Float64Array, least: number, safe = LEAST_PIVOT): number {
  const { values, index, count } = column;
  let largest = 0;
  let best = least;
  let position = -1;
  for (let k = 0; k < count; k++) {
    const p = index[k];
    const size = Math.abs(values[p]);
    if (size > largest) largest = size;
    const entry = size * Math.abs(share[p]);
    if (entry > best && size > safe) {
      best = entry;
      position = p;
    }
  }
  const safer = LEAST_RELATIVE_PIVOT * largest;
  return position < 0 || Math.abs(values[position]) > safer ? position : largestEntry(column, share, least, safer);
}

function addMultiple(multiple: number, { values, index, count }: SparseVector, target: Float64Array): void {
  for (let k = 0; k < count; k++) target[index[k]] += multiple * values[index[k]];
}
