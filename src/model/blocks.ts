import type { SparseMatrix } from "./sparse-matrix.js";

/** The connected components of the graph that joins each row to its columns, numbered from 0. */
export interface Blocks {
  readonly count: number;
  readonly ofRow: Int32Array;
  readonly ofColumn: Int32Array;
}

function rootOf(parent: Int32Array, row: number): number {
  while (parent[row] !== row) row = parent[row] = parent[parent[row]];
  return row;
}

/** By union-find over the rows. An empty row or column is a block by itself. */
export function blocksOf({ rows, columns, start, index }: SparseMatrix): Blocks {
  const parent = new Int32Array(rows);
  for (let i = 0; i < rows; i++) parent[i] = i;
  for (let j = 0; j < columns; j++) joinRows(parent, index, start[j], start[j + 1]);
  const ofRow = new Int32Array(rows);
  let count = 0;
  // A root is the first row of its block.
  for (let i = 0; i < rows; i++) ofRow[i] = parent[i] === i ? count++ : ofRow[parent[i]];
  const ofColumn = new Int32Array(columns);
  for (let j = 0; j < columns; j++) ofColumn[j] = start[j] < start[j + 1] ? ofRow[index[start[j]]] : count++;
  return { count, ofRow, ofColumn };
}

function joinRows(parent: Int32Array, index: Int32Array, from: number, to: number): void {
  for (let p = from, root = -1; p < to; p++) {
    const other = rootOf(parent, index[p]);
    if (root < 0) root = other;
    else if (other > root) parent[other] = root;
    else root = parent[root] = other;
  }
}
