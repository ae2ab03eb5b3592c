import type { SparseMatrix } from "../model/sparse-matrix.js";

/** Chooses the columns of `[A I]` that precondition the splitting phase, and keeps them factored as `Θ` changes. */
export interface BasisKeeper {
  /** Factors a first basis. Returns false, and has none, if that takes more than `mostWork`. */
  start(mostWork?: number): boolean;
  /**
   * Fits the basis to the present weights. Returns false if it is `spent` before that.
   * @param iterations of the longest Krylov solve with the basis since the last call
   */
  follow(iterations: number, spent?: () => boolean): boolean;
}

/** `‖a_j‖ · weight_j` for the columns of `[A I]`. */
export function importanceOf({ columns, start, value }: SparseMatrix, weight: Float64Array): Float64Array {
  const importance = weight.slice();
  for (let j = 0; j < columns; j++) {
    let squares = 0;
    for (let p = start[j]; p < start[j + 1]; p++) squares += value[p] * value[p];
    importance[j] *= Math.sqrt(squares);
  }
  return importance;
}

/** The `m` columns of `[A I]` with the largest importance. */
export function heaviestColumns(matrix: SparseMatrix, weight: Float64Array): Int32Array {
  const importance = importanceOf(matrix, weight);
  const least = importance.slice().sort()[matrix.columns];
  const chosen = new Int32Array(matrix.rows);
  let count = 0;
  for (let j = 0; j < importance.length; j++) if (importance[j] > least) chosen[count++] = j;
  for (let j = 0; j < importance.length && count < chosen.length; j++) if (importance[j] === least) chosen[count++] = j;
  return chosen;
}
