import type { SparseMatrix } from "../model/sparse-matrix.js";

/** What a search has spent, in units of about ten nanoseconds. Budgets go by it, so that solves repeat. */
export interface Effort {
  spent: number;
}

/** What a simplex iteration takes besides the work that its factors count. */
export const ITERATION_EFFORT = 500;

/** The effort of one operation that the factors count. */
export const FACTOR_EFFORT = 0.4;

/** What a solve of a relaxation takes besides its iterations. */
export function solveEffort({ rows, columns, index }: SparseMatrix): number {
  return 2000 + 3 * (rows + columns) + index.length / 2;
}

/** The effort of presolving a problem and setting up its search. */
export function setupEffort({ rows, columns, index }: SparseMatrix): number {
  return 200_000 + 100 * (rows + columns + index.length);
}
