import { nearestPowerOfTwo } from "../model/power-of-two.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";

/**
 * `geometric` narrows each row's and column's range first; `equilibrate` only brings their largest entries near 1. A
 * model in its own units needs `none`.
 */
export type Scaling = "none" | "geometric" | "equilibrate";

/** The scaled matrix is `rows[i] · a_ij · columns[j]`. Every factor is a power of two, so scaling rounds nothing. */
export interface ScaleFactors {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

const GEOMETRIC_PASSES = 4;
const EQUILIBRATION_PASSES = 2;
/** Entries within this ratio of each other gain nothing from more passes. */
const NARROW_RANGE = 16;
/** A pass that leaves this share of the range is the last. */
const SETTLED = 0.5;

export function scaleFactors(matrix: SparseMatrix, scaling: Scaling): ScaleFactors {
  const factors = { rows: new Float64Array(matrix.rows).fill(1), columns: new Float64Array(matrix.columns).fill(1) };
  let range = scaling === "none" ? 1 : rangeOf(matrix.value);
  for (let pass = 0; scaling === "geometric" && pass < GEOMETRIC_PASSES && range > NARROW_RANGE; pass++) {
    const before = range;
    range = rescale(matrix, factors, true);
    if (range > SETTLED * before) break;
  }
  for (let pass = 0; pass < EQUILIBRATION_PASSES && range > 1; pass++) range = rescale(matrix, factors, false);
  for (const side of [factors.rows, factors.columns]) {
    for (let k = 0; k < side.length; k++) if (side[k] !== 1) side[k] = nearestPowerOfTwo(side[k]);
  }
  return factors;
}

/** The ratio of the largest magnitude to the smallest, counting 1 among them. */
function rangeOf(values: Float64Array): number {
  let least = 1;
  let most = 1;
  for (let p = 0; p < values.length; p++) {
    const size = Math.abs(values[p]);
    if (size < least) least = size;
    if (size > most) most = size;
  }
  return most / least;
}

/** Divides each column, then each row, by its typical entry. Returns the widest range that a row had. */
function rescale(matrix: SparseMatrix, { rows, columns }: ScaleFactors, geometric: boolean): number {
  const { start, index, value } = matrix;
  const rowLeast = new Float64Array(rows.length).fill(Infinity);
  const rowMost = new Float64Array(rows.length);
  for (let j = 0; j < columns.length; j++) {
    let least = Infinity;
    let most = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const size = Math.abs(value[p]) * rows[index[p]];
      if (size < least) least = size;
      if (size > most) most = size;
    }
    if (most === 0) continue;
    columns[j] = 1 / (geometric ? Math.sqrt(least) * Math.sqrt(most) : Math.sqrt(most / columns[j]));
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      const size = Math.abs(value[p]) * columns[j];
      if (size < rowLeast[i]) rowLeast[i] = size;
      if (size > rowMost[i]) rowMost[i] = size;
    }
  }
  let range = 1;
  for (let i = 0; i < rows.length; i++) {
    if (rowMost[i] === 0) continue;
    rows[i] = 1 / (geometric ? Math.sqrt(rowLeast[i]) * Math.sqrt(rowMost[i]) : rowMost[i]);
    range = Math.max(range, rowMost[i] / rowLeast[i]);
  }
  return range;
}
