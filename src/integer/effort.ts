import type { SparseMatrix } from "../model/sparse-matrix.js";

/** What a search has spent, in units of about one entry of a sparse pass. Budgets go by it, so that solves repeat. */
export interface Effort {
  spent: number;
}

/** The effort of one simplex iteration. */
export function iterationEffort({ rows, columns, index }: SparseMatrix): number {
  return 400 + 2 * rows + columns + index.length / 8;
}

/** The effort of presolving a problem and setting up its search. */
export function setupEffort({ rows, columns, index }: SparseMatrix): number {
  return 20_000 + 30 * (rows + columns + index.length);
}
