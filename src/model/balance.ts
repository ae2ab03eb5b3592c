import type { SparseMatrix } from "./sparse-matrix.js";

/** Whole binary exponents for which `|a_ij| · 2^(column_j − row_i)` is near 1. */
export interface Balance {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/** Entries that all lie within this factor of 1 are left as they are. */
const HARMLESS_SPREAD = 4;
const MOST_PASSES = 12;
/** The passes end once one moves the rows' exponents by less than this, as a root mean square. */
const SETTLED = 0.3;

function isBalanced(value: Float64Array): boolean {
  for (let p = 0; p < value.length; p++) {
    const size = Math.abs(value[p]);
    if (size > HARMLESS_SPREAD || size * HARMLESS_SPREAD < 1) return false;
  }
  return true;
}

/** `log₂|v|` to within 0.09, read from the bits. Exact for a power of two. */
function logarithms(value: Float64Array): Float32Array {
  const bits = new DataView(value.buffer, value.byteOffset, value.byteLength);
  const logs = new Float32Array(value.length);
  for (let p = 0; p < logs.length; p++) logs[p] = ((bits.getInt32(8 * p + 4, true) >>> 12) & 0x7ffff) / 256 - 1023;
  return logs;
}

/**
 * Makes the mean magnitude 1 in every row and column, by turns (Sinkhorn and Knopp, 1967). The matrix so scaled is the
 * same in whatever units it is given, and negligible entries hardly move it. From far away those turns are slow, so
 * the geometric means come first (Curtis and Reid, 1972).
 */
export function balanceOf(matrix: SparseMatrix): Balance {
  const row = new Float64Array(matrix.rows);
  const column = new Float64Array(matrix.columns);
  if (isBalanced(matrix.value)) return { row, column };
  const logs = logarithms(matrix.value);
  const lengths = rowLengths(matrix);
  const sums = new Float64Array(row.length);
  for (let pass = 0, moving = true; pass < MOST_PASSES && moving; pass++) {
    geometricPass(matrix, logs, row, sums.fill(0));
    for (let i = 0; i < row.length; i++) sums[i] /= lengths[i] || 1;
    moving = moveTo(row, sums);
  }
  const factors = new Float64Array(row.length);
  for (let pass = 0, moving = true; pass < MOST_PASSES && moving; pass++) {
    for (let i = 0; i < row.length; i++) factors[i] = 2 ** -row[i];
    arithmeticPass(matrix, factors, column, sums.fill(0));
    for (let i = 0; i < row.length; i++) sums[i] = exponentOf(sums[i] / lengths[i]);
    moving = moveTo(row, sums);
  }
  for (let i = 0; i < row.length; i++) row[i] = Math.round(row[i]);
  for (let j = 0; j < column.length; j++) column[j] = Math.round(exponentOf(column[j]));
  return { row, column };
}

/** 0 for the mean of nothing, and for one that has overflowed. */
function exponentOf(value: number): number {
  return value > 0 && value < Infinity ? Math.log2(value) : 0;
}

function rowLengths({ rows, index }: SparseMatrix): Int32Array {
  const lengths = new Int32Array(rows);
  for (let p = 0; p < index.length; p++) lengths[index[p]]++;
  return lengths;
}

/** Returns whether the move was notable. */
function moveTo(row: Float64Array, next: Float64Array): boolean {
  let squares = 0;
  for (let i = 0; i < row.length; i++) squares += (next[i] - row[i]) * (next[i] - row[i]);
  row.set(next);
  return squares > SETTLED * SETTLED * row.length;
}

/** Centres each column's logarithms on 0, given the rows' exponents, and adds them to their rows' sums. */
function geometricPass(matrix: SparseMatrix, logs: Float32Array, row: Float64Array, sums: Float64Array): void {
  const { columns, start, index } = matrix;
  for (let j = 0; j < columns; j++) {
    const from = start[j];
    const to = start[j + 1];
    let sum = 0;
    for (let p = from; p < to; p++) sum += row[index[p]] - logs[p];
    const exponent = sum / (to - from);
    for (let p = from; p < to; p++) sums[index[p]] += logs[p] + exponent;
  }
}

/** Sets the factor that makes each column's mean magnitude 1, given the rows', and adds the entries to their rows' sums. */
function arithmeticPass(matrix: SparseMatrix, row: Float64Array, column: Float64Array, sums: Float64Array): void {
  const { columns, start, index, value } = matrix;
  for (let j = 0; j < columns; j++) {
    const from = start[j];
    const to = start[j + 1];
    let sum = 0;
    for (let p = from; p < to; p++) sum += Math.abs(value[p]) * row[index[p]];
    const factor = (column[j] = (to - from) / sum);
    for (let p = from; p < to; p++) sums[index[p]] += Math.abs(value[p]) * factor;
  }
}
