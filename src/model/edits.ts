// A problem's arrays are shared with results and variants, so every edit here makes new ones.
import type { SparseMatrix } from "./sparse-matrix.js";
import { Triplets } from "./triplets.js";
import { resized } from "./vector.js";

/** New values, by column and then by row. */
export type Replacements = Map<number, Map<number, number>>;

export function extended(
  base: SparseMatrix | null | undefined,
  added: Triplets | null,
  rows: number,
  columns: number,
): SparseMatrix {
  if (!base) return (added ?? new Triplets()).compress(rows, columns);
  if (!added && base.rows === rows && base.columns === columns) return base;
  const entries = new Triplets();
  entries.addMatrix(base);
  if (added) entries.addMatrix(added.compress(rows, columns));
  return entries.compress(rows, columns);
}

export function replaced(matrix: SparseMatrix, replacements: Replacements | null): SparseMatrix {
  if (!replacements) return matrix;
  const { rows, columns, start, index, value } = matrix;
  const entries = new Triplets();
  for (let j = 0; j < columns; j++) {
    const values = replacements.get(j);
    for (let p = start[j]; p < start[j + 1]; p++) if (!values?.has(index[p])) entries.add(index[p], j, value[p]);
    values?.forEach((entry, i) => entries.add(i, j, entry));
  }
  return entries.compress(rows, columns);
}

/** @param changes a column to make integer, or the complement `~j` of one to make continuous */
export function changedFlags(base: Uint8Array | null, changes: readonly number[], columns: number): Uint8Array | null {
  if (changes.length === 0 && (!base || base.length === columns)) return base;
  const flags = base ? resized(base, columns) : new Uint8Array(columns);
  for (const change of changes) flags[change < 0 ? ~change : change] = change < 0 ? 0 : 1;
  return flags.includes(1) ? flags : null;
}
