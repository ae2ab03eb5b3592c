import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Classes } from "./classes.js";

/** The sums of one column's entries over each class of rows. */
class Sums {
  /** The classes in which the column has entries are the first `count` of these. */
  readonly classes: Int32Array;
  count = 0;
  readonly sum: Float64Array;
  /** A bound on the rounding error of each sum, in units of ε. */
  readonly error: Float64Array;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly rows: Classes,
  ) {
    this.classes = new Int32Array(rows.first.length);
    this.sum = new Float64Array(rows.first.length);
    this.error = new Float64Array(rows.first.length);
  }

  load(j: number): void {
    const { classes, sum, error } = this;
    const { start, index, value } = this.matrix;
    for (let k = 0; k < this.count; k++) sum[classes[k]] = error[classes[k]] = 0;
    this.count = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const c = this.rows.of[index[p]];
      if (error[c] === 0) classes[this.count++] = c;
      sum[c] += value[p];
      error[c] += Math.abs(sum[c]);
    }
  }

  /** Whether column `c` of the given sums has these classes and, but for rounding, these values. */
  matches({ start, index, value }: SparseMatrix, errors: Float64Array, c: number): boolean {
    if (this.count !== start[c + 1] - start[c]) return false;
    for (let p = start[c]; p < start[c + 1]; p++) {
      const error = this.error[index[p]];
      if (error === 0 || !(Math.abs(this.sum[index[p]] - value[p]) <= Number.EPSILON * (error + errors[p])))
        return false;
    }
    return true;
  }
}

/**
 * The matrix whose entry `(R, C)` is the sum over the rows of class `R` in a column of class `C`. Returns nothing unless
 * all columns of each class agree on it, which is what makes a partition found by hashing safe. Columns are not sorted.
 */
export function classSums(matrix: SparseMatrix, rows: Classes, columns: Classes): SparseMatrix | undefined {
  let room = 0;
  for (const j of columns.first) room += matrix.start[j + 1] - matrix.start[j];
  const start = new Int32Array(columns.first.length + 1);
  const index = new Int32Array(room);
  const value = new Float64Array(room);
  const errors = new Float64Array(room);
  const result = { rows: rows.first.length, columns: columns.first.length, start, index, value };
  const sums = new Sums(matrix, rows);
  for (let j = 0, count = 0; j < matrix.columns; j++) {
    const c = columns.of[j];
    sums.load(j);
    if (j === columns.first[c]) {
      for (let k = 0; k < sums.count; k++, count++) {
        index[count] = sums.classes[k];
        value[count] = sums.sum[index[count]];
        errors[count] = sums.error[index[count]];
      }
      start[c + 1] = count;
    } else if (!sums.matches(result, errors, c)) return undefined;
  }
  return withoutCancelled(result, errors);
}

/** Drops, in place, the sums that are zero but for rounding. One that has overflowed stays, to be noticed. */
function withoutCancelled(matrix: SparseMatrix, errors: Float64Array): SparseMatrix {
  const { rows, columns, start, index, value } = matrix;
  let count = 0;
  for (let j = 0, p = 0; j < columns; j++) {
    for (; p < start[j + 1]; p++) {
      if (Math.abs(value[p]) <= Number.EPSILON * errors[p] && errors[p] < Infinity) continue;
      index[count] = index[p];
      value[count++] = value[p];
    }
    start[j + 1] = count;
  }
  return { rows, columns, start, index: index.subarray(0, count), value: value.subarray(0, count) };
}
