import { addScaled, dot, scale } from "../model/dense.js";
import type { Problem } from "../model/problem.js";
import { addProduct, addTransposedProduct, type SparseMatrix } from "../model/sparse-matrix.js";
import type { Units } from "../model/units.js";

/** The steps may cost as much as this many products with the whole matrix and its transpose. */
const PASSES = 3;
/** Beyond this share of its unit, more room gives a variable no more weight. Equal weights converge sooner. */
const FULL_ROOM = 1e-3;
/** The steps end when about this share of the allowed error is left. */
const SETTLED = 1e-2;

/**
 * Moves the variables that are off their bounds, so that each row's activity comes nearer to its target, unless that is
 * NaN. A variable moves in proportion to its room. The steps are those of conjugate gradients for least squares.
 * @param allowed the error, in the model's own units, that the point must stay within
 */
export function project(problem: Problem, units: Units, x: Float64Array, targets: Float64Array, allowed: number): void {
  const { matrix, lower, upper } = problem;
  const { moving, room, scaled, rowScale } = movingPart(problem, units, x, targets);
  const residual = targets.slice();
  addProduct(matrix, x, -1, residual);
  for (let i = 0; i < residual.length; i++) residual[i] = rowScale[i] && residual[i] * rowScale[i];
  const steps =
    (PASSES * (matrix.index.length + matrix.columns)) / (scaled.index.length + scaled.columns + scaled.rows);
  const change = leastSquares(scaled, residual, steps, (SETTLED * allowed) / FULL_ROOM);
  for (let k = 0; k < change.length; k++) {
    const j = moving[k];
    x[j] = Math.min(Math.max(x[j] + room[k] * change[k], lower[j]), upper[j]);
  }
}

/** The columns of the variables that can move, times their room, with each row that has a target scaled to length 1. */
function movingPart(
  { matrix, lower, upper }: Problem,
  units: Units,
  x: Float64Array,
  targets: Float64Array,
): { moving: number[]; room: number[]; scaled: SparseMatrix; rowScale: Float64Array } {
  const { rows, start, index, value } = matrix;
  const moving = offBounds(x, lower, upper);
  const room = moving.map((j) => Math.min(x[j] - lower[j], upper[j] - x[j], FULL_ROOM * units.column[j]));
  const count = moving.reduce((entries, j) => entries + start[j + 1] - start[j], 0);
  const columns = moving.length;
  const scaled = {
    rows,
    columns,
    start: new Int32Array(columns + 1),
    index: new Int32Array(count),
    value: new Float64Array(count),
  };
  const rowScale = new Float64Array(rows);
  for (let k = 0, q = 0; k < columns; scaled.start[++k] = q) {
    for (let p = start[moving[k]]; p < start[moving[k] + 1]; p++, q++) {
      const entry = (scaled.value[q] = value[p] * room[k]);
      rowScale[(scaled.index[q] = index[p])] += entry * entry;
    }
  }
  for (let i = 0; i < rows; i++)
    rowScale[i] = rowScale[i] > 0 && !Number.isNaN(targets[i]) ? 1 / Math.sqrt(rowScale[i]) : 0;
  for (let q = 0; q < count; q++) scaled.value[q] *= rowScale[scaled.index[q]];
  return { moving, room, scaled, rowScale };
}

function offBounds(x: Float64Array, lower: Float64Array, upper: Float64Array): number[] {
  const columns: number[] = [];
  for (let j = 0; j < x.length; j++) if (x[j] > lower[j] && x[j] < upper[j]) columns.push(j);
  return columns;
}

/** CGLS, which overwrites `residual`. */
function leastSquares(matrix: SparseMatrix, residual: Float64Array, steps: number, settled: number): Float64Array {
  const solution = new Float64Array(matrix.columns);
  const direction = new Float64Array(matrix.columns);
  const gradient = new Float64Array(matrix.columns);
  const image = new Float64Array(matrix.rows);
  for (let step = 0, last = Infinity; step < steps; step++) {
    addTransposedProduct(matrix, residual, 1, gradient.fill(0));
    const size = dot(gradient, gradient);
    if (!(size > settled * settled)) break;
    scale(size / last, direction);
    addScaled(1, gradient, direction);
    addProduct(matrix, direction, 1, image.fill(0));
    const length = size / dot(image, image);
    addScaled(length, direction, solution);
    addScaled(-length, image, residual);
    last = size;
  }
  return solution;
}
