import { unlessEmpty } from "./model-data.js";
import type { Problem } from "./problem.js";
import type { SparseMatrix } from "./sparse-matrix.js";

/** The indices whose flag is zero, in order. */
export function indicesLeft(gone: Uint8Array): Int32Array {
  const indices = new Int32Array(gone.length);
  let count = 0;
  for (let k = 0; k < gone.length; k++) if (!gone[k]) indices[count++] = k;
  return indices.subarray(0, count);
}

export function gather(values: Float64Array, indices: Int32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]];
  return picked;
}

/** The inverse of `gather`, with zeros elsewhere. */
export function scatter(values: Float64Array, indices: Int32Array, length: number): Float64Array {
  const spread = new Float64Array(length);
  for (let k = 0; k < indices.length; k++) spread[indices[k]] = values[k];
  return spread;
}

/** For each of `length` indices, its position among `indices`, or -1. */
export function positionsOf(indices: Int32Array, length: number): Int32Array {
  const position = new Int32Array(length).fill(-1);
  for (let k = 0; k < indices.length; k++) position[indices[k]] = k;
  return position;
}

/** `rows` is increasing. */
export function submatrix(matrix: SparseMatrix, rows: Int32Array, columns: Int32Array): SparseMatrix {
  const position = positionsOf(rows, matrix.rows);
  const start = new Int32Array(columns.length + 1);
  const index = new Int32Array(matrix.index.length);
  const value = new Float64Array(matrix.index.length);
  let count = 0;
  for (let j = 0; j < columns.length; j++) {
    for (let p = matrix.start[columns[j]], end = matrix.start[columns[j] + 1]; p < end; p++) {
      const i = position[matrix.index[p]];
      if (i < 0) continue;
      index[count] = i;
      value[count++] = matrix.value[p];
    }
    start[j + 1] = count;
  }
  return {
    rows: rows.length,
    columns: columns.length,
    start,
    index: index.slice(0, count),
    value: value.slice(0, count),
  };
}

/** The problem of these rows and columns alone, each list in increasing order. */
export function restricted(problem: Problem, keptRows: ArrayLike<number>, keptColumns: ArrayLike<number>): Problem {
  const [rows, columns] = [Int32Array.from(keptRows), Int32Array.from(keptColumns)];
  const { integer, hessian } = problem;
  const flags = integer && Uint8Array.from(columns, (j) => integer[j]);
  return {
    offset: problem.offset,
    cost: gather(problem.cost, columns),
    lower: gather(problem.lower, columns),
    upper: gather(problem.upper, columns),
    rowLower: gather(problem.rowLower, rows),
    rowUpper: gather(problem.rowUpper, rows),
    matrix: submatrix(problem.matrix, rows, columns),
    hessian: hessian && unlessEmpty(submatrix(hessian, columns, columns)),
    integer: flags?.includes(1) ? flags : null,
  };
}
