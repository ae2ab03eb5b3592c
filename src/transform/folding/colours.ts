import type { Problem } from "../../model/problem.js";
import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import { hashed, mix } from "./hashes.js";

/** Columns, or rows, of different colours cannot share a class. */
export interface Colours {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** A round passes over the whole matrix. Once it multiplies the colours by less than this, a work list is cheaper. */
const LEAST_GROWTH = 1.02;
const MOST_ROUNDS = 12;

/**
 * The first rounds of colour refinement, on hashes. They need neither a transpose nor lists of members, so they are the
 * cheap way to find that a problem has more than `mostClasses` classes. Returns nothing in that case.
 */
export function coloursOf(problem: Problem, mostClasses: number, limits: Limits): Colours | undefined {
  const { matrix } = problem;
  const columns = hashed(problem.cost, hashed(problem.lower, hashed(problem.upper)));
  const rows = hashed(problem.rowLower, hashed(problem.rowUpper));
  const weight = hashed(matrix.value);
  const seen = new Uint8Array(2 ** (33 - Math.clz32(columns.length + rows.length)));
  let columnCount = recolour(columns, seen);
  let rowCount = recolour(rows, seen);
  for (let round = 0, before = 0; round < MOST_ROUNDS && columnCount + rowCount > LEAST_GROWTH * before; round++) {
    limits.poll();
    before = columnCount + rowCount;
    if (before > mostClasses) return undefined;
    addToRows(matrix, weight, columns, rows);
    rowCount = recolour(rows, seen);
    if (columnCount + rowCount > mostClasses) return undefined;
    addToColumns(matrix, weight, rows, columns);
    columnCount = recolour(columns, seen);
  }
  return columnCount + rowCount > mostClasses ? undefined : { columns, rows };
}

/** Mixes the colours, and estimates how many differ by the share of `seen` that they hit (linear counting). */
function recolour(colours: Int32Array, seen: Uint8Array): number {
  return -seen.length * Math.log1p(-mixAndMark(colours, seen.fill(0)) / seen.length);
}

function mixAndMark(colours: Int32Array, seen: Uint8Array): number {
  const mask = seen.length - 1;
  let hit = 0;
  for (let k = 0; k < colours.length; k++) {
    const slot = (colours[k] = mix(colours[k])) & mask;
    hit += 1 - seen[slot];
    seen[slot] = 1;
  }
  return hit;
}

function addToRows({ start, index }: SparseMatrix, weight: Int32Array, columns: Int32Array, rows: Int32Array): void {
  for (let j = 0, p = 0; j < columns.length; j++) {
    for (const end = start[j + 1]; p < end; p++) rows[index[p]] += Math.imul(weight[p], columns[j]);
  }
}

function addToColumns({ start, index }: SparseMatrix, weight: Int32Array, rows: Int32Array, columns: Int32Array): void {
  for (let j = 0, p = 0; j < columns.length; j++) {
    for (const end = start[j + 1]; p < end; p++) columns[j] += Math.imul(weight[p], rows[index[p]]);
  }
}
