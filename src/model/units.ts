import { type Balance, balanceOf } from "./balance.js";
import { type Blocks, blocksOf } from "./blocks.js";
import { diagonalOf, type SparseMatrix } from "./sparse-matrix.js";
import type { Problem } from "./problem.js";

/**
 * A problem's own scale. With `x = origin + column · x'`, each row divided by `row` and the objective by `objective`,
 * the entries, the bounds and the costs are typically near 1, in whatever units they were given. All units are powers
 * of two, so that dividing by them rounds nothing.
 */
export interface Units {
  /** The point within the columns' bounds that is nearest to zero. */
  readonly origin: Float64Array;
  readonly column: Float64Array;
  readonly row: Float64Array;
  readonly objective: number;
  /** The rows' bounds and the objective's gradient, as seen from the origin. */
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly gradient: Float64Array;
}

/** One objective as a function of another: `offset + unit · value`. */
export interface ObjectiveUnits {
  readonly offset: number;
  readonly unit: number;
}

export const SAME_OBJECTIVE: ObjectiveUnits = { offset: 0, unit: 1 };

export function stated({ offset, unit }: ObjectiveUnits, value: number): number {
  return offset + unit * value;
}

/** The rounding error of a sum, as a share of the sum of its terms' magnitudes. */
export const SUM_ERROR = 1e-14;

/** Of terms that cancel, no more than this share is left. */
const CANCELLED = 4 * Number.EPSILON;
/** A bound this large mostly stands for "no limit", so it sets the scale only where nothing else does. */
const NO_LIMIT = 1e9;
const NO_LIMIT_WEIGHT = 1e-9;
/** The exponent by which a column's unit may pass the one that makes its term of `Q` typical. */
const CURVATURE_SPREAD = 2;
/** Keeps products of units far from overflow. */
const LARGEST_EXPONENT = 200;

const POWERS = Float64Array.from({ length: 2 * LARGEST_EXPONENT + 1 }, (_, k) => Number(1n << BigInt(k)) / 2 ** 200);

function powerOfTwo(exponent: number): number {
  return POWERS[LARGEST_EXPONENT + Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(exponent)))];
}

/** For each block, the mean binary logarithm of some magnitudes. Zeros and infinities say nothing of a scale. */
class Means {
  private readonly sums: Float64Array;

  constructor(blocks: number) {
    this.sums = new Float64Array(2 * blocks);
  }

  /** Counts `|value| · 2^exponent`. */
  add(block: number, value: number, exponent: number, weight = 1): void {
    if (value === 0 || !Number.isFinite(value)) return;
    this.sums[2 * block] += weight * (Math.log2(Math.abs(value)) + exponent);
    this.sums[2 * block + 1] += weight;
  }

  /**
   * Counts `|bound − origin| · 2^−exponent` for both bounds of each row or column. Columns have an origin, and a row's
   * equal bounds count once.
   */
  addBounds(
    blocks: Int32Array,
    lower: Float64Array,
    upper: Float64Array,
    exponents: Float64Array,
    origin?: Float64Array,
  ): void {
    const { sums } = this;
    const from = origin ?? new Float64Array(blocks.length);
    for (let k = 0, last = 1, logarithm = 0; k < 2 * blocks.length; k++) {
      const line = k >> 1;
      const size = Math.abs((k & 1 ? upper : lower)[line] - from[line]);
      if (size === 0 || size === Infinity || (k & 1 && lower[line] === upper[line] && !origin)) continue;
      if (size !== last) logarithm = Math.log2((last = size));
      const weight = size < NO_LIMIT ? 1 : NO_LIMIT_WEIGHT;
      sums[2 * blocks[line]] += weight * (logarithm - exponents[line]);
      sums[2 * blocks[line] + 1] += weight;
    }
  }

  /** Infinite if nothing was counted. */
  of(block: number): number {
    return this.sums[2 * block + 1] > 0 ? this.sums[2 * block] / this.sums[2 * block + 1] : Infinity;
  }
}

type Shifted = Pick<Units, "origin" | "rowLower" | "rowUpper" | "gradient">;

/** `c + Q · origin`, without what is only the rounding error of a cancellation. */
function gradientAtOrigin(
  cost: Float64Array,
  { start, index, value }: SparseMatrix,
  origin: Float64Array,
): Float64Array {
  return cost.map((c, j) => {
    let sum = c;
    let size = Math.abs(c);
    for (let p = start[j]; p < start[j + 1]; p++) {
      sum += value[p] * origin[index[p]];
      size += Math.abs(value[p] * origin[index[p]]);
    }
    return Math.abs(sum) <= CANCELLED * size ? 0 : sum;
  });
}

/** `bounds − activity`, likewise. */
function moved(bounds: Float64Array, activity: Float64Array, size: Float64Array): Float64Array {
  const result = bounds.slice();
  for (let i = 0; i < result.length; i++) {
    if (size[i] === 0) continue;
    const rest = bounds[i] - activity[i];
    result[i] = Math.abs(rest) <= CANCELLED * size[i] ? 0 : rest;
  }
  return result;
}

function shifted({ matrix, hessian, cost, lower, upper, rowLower, rowUpper }: Problem): Shifted {
  const { rows, columns, start, index, value } = matrix;
  const origin = new Float64Array(columns);
  const activity = new Float64Array(rows);
  const size = new Float64Array(rows);
  let moves = false;
  for (let j = 0; j < columns; j++) {
    if (lower[j] <= 0 && upper[j] >= 0) continue;
    moves = true;
    origin[j] = lower[j] > 0 ? lower[j] : upper[j];
    for (let p = start[j]; p < start[j + 1]; p++) {
      activity[index[p]] += value[p] * origin[j];
      size[index[p]] += Math.abs(value[p] * origin[j]);
    }
  }
  if (!moves) return { origin, rowLower, rowUpper, gradient: cost };
  const gradient = hessian ? gradientAtOrigin(cost, hessian, origin) : cost;
  return { origin, rowLower: moved(rowLower, activity, size), rowUpper: moved(rowUpper, activity, size), gradient };
}

/**
 * The balance leaves each block one free factor. This is its exponent, for which the block's quantities are near 1, or
 * infinity if it has none. Loose bounds are common and tight ones bind, so the smallest kind of quantity decides.
 */
function quantityExponents(
  { lower, upper }: Problem,
  { origin, rowLower, rowUpper, gradient }: Shifted,
  curvature: Float64Array | null,
  { row, column }: Balance,
  { count, ofRow, ofColumn }: Blocks,
): Float64Array {
  const [sides, bounds, minimizers] = [new Means(count), new Means(count), new Means(count)];
  sides.addBounds(ofRow, rowLower, rowUpper, row);
  bounds.addBounds(ofColumn, lower, upper, column, origin);
  curvature?.forEach((q, j) => minimizers.add(ofColumn[j], gradient[j] / q, -column[j]));
  const exponents = new Float64Array(count);
  for (let b = 0; b < count; b++) exponents[b] = Math.round(Math.min(sides.of(b), bounds.of(b), minimizers.of(b)));
  return exponents;
}

/**
 * Returns the exponent of the objective's typical term, and gives each block without quantities the exponent at which
 * its own terms are as large.
 */
function objectiveExponent(
  { matrix: { start }, lower, upper }: Problem,
  gradient: Float64Array,
  curvature: Float64Array | null,
  { column }: Balance,
  { count, ofColumn }: Blocks,
  exponents: Float64Array,
): number {
  // The blocks with quantities share the last mean.
  const [linear, quadratic] = [new Means(count + 1), new Means(count + 1)];
  for (let j = 0; j < column.length; j++) {
    if ((gradient[j] === 0 && !curvature) || lower[j] === upper[j]) continue;
    const known = exponents[ofColumn[j]] < Infinity;
    const block = known ? count : ofColumn[j];
    const exponent = column[j] + (known ? exponents[ofColumn[j]] : 0);
    // A linear column in no row goes to a bound whatever the size of its cost.
    linear.add(block, gradient[j], exponent, start[j] < start[j + 1] || curvature?.[j] ? 1 : NO_LIMIT_WEIGHT);
    if (curvature) quadratic.add(block, curvature[j], 2 * exponent);
  }
  const typical = Math.min(linear.of(count), quadratic.of(count));
  // If only blocks without quantities have costs, the smallest of those keeps the units that it was given in.
  let objective = typical;
  for (let b = 0; b < count && typical === Infinity; b++)
    objective = Math.min(objective, linear.of(b), quadratic.of(b));
  if (objective === Infinity) objective = 0;
  for (let b = 0; b < count; b++) {
    if (exponents[b] < Infinity) continue;
    const exponent = Math.max(objective - linear.of(b), (objective - quadratic.of(b)) / 2);
    exponents[b] = exponent > -Infinity ? Math.round(exponent) : 0;
  }
  return objective;
}

/** A column whose entries are all tiny gets a large unit, which its term of `Q` may not bear. */
function limitByCurvature(curvature: Float64Array, { column }: Balance, { count, ofColumn }: Blocks): void {
  const typical = new Means(count);
  curvature.forEach((q, j) => typical.add(ofColumn[j], q, 2 * column[j]));
  curvature.forEach((q, j) => {
    if (q > 0)
      column[j] = Math.min(column[j], Math.round((typical.of(ofColumn[j]) - Math.log2(q)) / 2) + CURVATURE_SPREAD);
  });
}

/** Replaces each exponent by its power of two, with its block's. */
function toUnits(own: Float64Array, blocks: Int32Array, exponents: Float64Array): Float64Array {
  for (let k = 0, last = 0, unit = 1; k < own.length; k++) {
    const exponent = own[k] + exponents[blocks[k]];
    if (exponent !== last) unit = powerOfTwo((last = exponent));
    own[k] = unit;
  }
  return own;
}

/** What the units owe to the matrix alone, which models that differ only in costs and bounds can share. */
export interface Structure {
  readonly balance: Balance;
  readonly blocks: Blocks;
}

export function structureOf({ matrix }: Problem): Structure {
  return { balance: balanceOf(matrix), blocks: blocksOf(matrix) };
}

export function unitsOf(problem: Problem, known?: Structure): Units {
  const shift = shifted(problem);
  const { blocks, balance: own } = known ?? structureOf(problem);
  // The exponents become the units in place.
  const balance = known ? { row: own.row.slice(), column: own.column.slice() } : own;
  const curvature = problem.hessian && diagonalOf(problem.hessian);
  if (curvature) limitByCurvature(curvature, balance, blocks);
  const exponents = quantityExponents(problem, shift, curvature, balance, blocks);
  const objective = powerOfTwo(objectiveExponent(problem, shift.gradient, curvature, balance, blocks, exponents));
  const row = toUnits(balance.row, blocks.ofRow, exponents);
  const column = toUnits(balance.column, blocks.ofColumn, exponents);
  return { ...shift, row, column, objective };
}
