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

/** Which of a double's two 32-bit words has its exponent. */
const HIGH_WORD = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/**
 * Makes the mean magnitude 1 in every row and column, by turns (Sinkhorn and Knopp, 1967). The matrix so scaled is the
 * same in whatever units it is given, and negligible entries hardly move it. From far away those turns are slow, so
 * the geometric means come first (Curtis and Reid, 1972).
 */
export function balanceOf(matrix: SparseMatrix): Balance {
  const row = new Float64Array(matrix.rows);
  const column = new Float64Array(matrix.columns);
  if (isBalanced(matrix.value)) return { row, column };
  const { start, index, value } = matrix;
  const words = new Int32Array(value.buffer, value.byteOffset, 2 * value.length);
  const lengths = rowLengths(matrix);
  const sums = new Float64Array(row.length);
  const settled = SETTLED * SETTLED * row.length;
  for (let pass = 0, moving = true; pass < MOST_PASSES && moving; pass++) {
    geometricPass(start, index, words, row, sums.fill(0));
    moving = moveToMeans(row, sums, lengths) > settled;
  }
  const factors = new Float64Array(row.length);
  for (let pass = 0, moving = true; pass < MOST_PASSES && moving; pass++) {
    arithmeticPass(start, index, value, inversePowers(row, factors), column, sums.fill(0));
    moving = moveToLogarithms(row, sums, lengths) > settled;
  }
  roundAll(row, false);
  roundAll(column, true);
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

// Each loop below is a function by itself, so that a short run compiles it once. Neighbouring rows and columns are
// often alike, so a power or a logarithm is computed only when its argument changes.

/** Returns the sum of the squares of the moves. */
function moveToMeans(row: Float64Array, sums: Float64Array, lengths: Int32Array): number {
  let squares = 0;
  for (let i = 0; i < row.length; i++) {
    const next = sums[i] / (lengths[i] || 1);
    const move = next - row[i];
    squares += move * move;
    row[i] = next;
  }
  return squares;
}

/** The same for the logarithms of the means. */
function moveToLogarithms(row: Float64Array, sums: Float64Array, lengths: Int32Array): number {
  let squares = 0;
  for (let i = 0, last = 1, next = 0; i < row.length; i++) {
    const mean = sums[i] / lengths[i];
    if (mean !== last) next = exponentOf((last = mean));
    const move = next - row[i];
    squares += move * move;
    row[i] = next;
  }
  return squares;
}

function inversePowers(exponents: Float64Array, powers: Float64Array): Float64Array {
  for (let i = 0, last = 0, power = 1; i < exponents.length; i++) {
    const exponent = exponents[i];
    if (exponent !== last) power = 2 ** -(last = exponent);
    powers[i] = power;
  }
  return powers;
}

/** Replaces exponents, or else `factors`, by the nearest whole exponents. */
function roundAll(values: Float64Array, factors: boolean): void {
  for (let k = 0, last = NaN, rounded = 0; k < values.length; k++) {
    const value = values[k];
    if (value !== last) rounded = Math.round(factors ? exponentOf(value) : value);
    last = value;
    values[k] = rounded;
  }
}

/**
 * Centres each column's logarithms on 0, given the rows' exponents, and adds them to their rows' sums. The logarithms
 * are read from the entries' bits, to within 0.09 and exactly for a power of two.
 */
function geometricPass(
  start: Int32Array,
  index: Int32Array,
  words: Int32Array,
  row: Float64Array,
  sums: Float64Array,
): void {
  const high = HIGH_WORD;
  for (let j = 1; j < start.length; j++) {
    const from = start[j - 1];
    const to = start[j];
    let sum = 0;
    for (let p = from; p < to; p++) sum += row[index[p]] - (((words[2 * p + high] >> 12) & 0x7ffff) / 256 - 1023);
    const exponent = sum / (to - from);
    for (let p = from; p < to; p++) sums[index[p]] += ((words[2 * p + high] >> 12) & 0x7ffff) / 256 - 1023 + exponent;
  }
}

/** Sets the factor that makes each column's mean magnitude 1, given the rows', and adds the entries to their rows' sums. */
function arithmeticPass(
  start: Int32Array,
  index: Int32Array,
  value: Float64Array,
  row: Float64Array,
  column: Float64Array,
  sums: Float64Array,
): void {
  for (let j = 0; j < column.length; j++) {
    const from = start[j];
    const to = start[j + 1];
    let sum = 0;
    for (let p = from; p < to; p++) sum += Math.abs(value[p]) * row[index[p]];
    const factor = (column[j] = (to - from) / sum);
    for (let p = from; p < to; p++) sums[index[p]] += Math.abs(value[p]) * factor;
  }
}
