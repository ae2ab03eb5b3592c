import type { SparseMatrix } from "./sparse-matrix.js";

/** The connected components of the graph that joins each row to its columns, numbered from 0. */
export interface Blocks {
  readonly count: number;
  readonly ofRow: Int32Array;
  readonly ofColumn: Int32Array;
}

/** By union-find over the rows. An empty row or column is a block by itself. */
export function blocksOf({ rows, columns, start, index }: SparseMatrix): Blocks {
  const ofRow = new Int32Array(rows);
  const ofColumn = new Int32Array(columns);
  joinRows(start, index, ofRow);
  const count = numberColumns(start, index, ofRow, ofColumn, numberRows(ofRow));
  return { count, ofRow, ofColumn };
}

/** Sets how far back each row's parent is. That is 0 for a root, which is the first row of its block. */
function joinRows(start: Int32Array, index: Int32Array, back: Int32Array): void {
  for (let j = 1; j < start.length; j++) {
    for (let p = start[j - 1], end = start[j], root = -1; p < end; p++) {
      let other = index[p];
      while (back[other] !== 0) other -= back[other] += back[other - back[other]];
      if (other === root) continue;
      const later = Math.max(root, other);
      root = root < 0 ? other : Math.min(root, other);
      back[later] = later - root;
    }
  }
}

/** Replaces each row's distance to its parent by its block, and returns the number of blocks. */
function numberRows(ofRow: Int32Array): number {
  let count = 0;
  for (let i = 0; i < ofRow.length; i++) ofRow[i] = ofRow[i] === 0 ? count++ : ofRow[i - ofRow[i]];
  return count;
}

function numberColumns(
  start: Int32Array,
  index: Int32Array,
  ofRow: Int32Array,
  ofColumn: Int32Array,
  count: number,
): number {
  for (let j = 0; j < ofColumn.length; j++) ofColumn[j] = start[j] < start[j + 1] ? ofRow[index[start[j]]] : count++;
  return count;
}
