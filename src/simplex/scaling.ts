import { nearestPowerOfTwo } from "../model/power-of-two.js";
import type { Problem } from "../model/problem.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";

/** A matrix whose entries all lie within this factor of 1 is left as it is. */
const HARMLESS_SPREAD = 8;
const GEOMETRIC_PASSES = 4;
/** Keeps scaled numbers far from overflow. */
const LARGEST_EXPONENT = 60;

/** Powers of two, so that scaling rounds nothing. */
export interface Scaling {
  readonly matrix: SparseMatrix;
  /** The size of each scaled variable's unit in the problem's own: columns, then rows. */
  readonly unit: Float64Array;
  readonly costUnit: number;
}

function powerOfTwo(value: number): number {
  return nearestPowerOfTwo(value, LARGEST_EXPONENT);
}

function isWellScaled(value: Float64Array): boolean {
  for (let p = 0; p < value.length; p++) {
    const size = Math.abs(value[p]);
    if (size > HARMLESS_SPREAD || size * HARMLESS_SPREAD < 1) return false;
  }
  return true;
}

/** Centres the magnitudes of each row and column on 1, then brings each column's largest near 1. */
function balance(matrix: SparseMatrix, unit: Float64Array): SparseMatrix {
  const { rows: m, columns: n, start, index, value } = matrix;
  const least = new Float64Array(m);
  const most = new Float64Array(m);
  for (let pass = 0; pass < GEOMETRIC_PASSES; pass++) {
    least.fill(Infinity);
    most.fill(0);
    for (let j = 0; j < n; j++) {
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const size = Math.abs(value[p]) * unit[j];
        if (size < least[index[p]]) least[index[p]] = size;
        if (size > most[index[p]]) most[index[p]] = size;
      }
    }
    const last = pass === GEOMETRIC_PASSES - 1;
    for (let i = 0; i < m; i++) unit[n + i] = last ? powerOfTwo(most[i]) : Math.sqrt(least[i] * most[i]);
    for (let j = 0; j < n; j++) {
      let low = Infinity;
      let high = 0;
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const size = Math.abs(value[p]) / unit[n + index[p]];
        if (size < low) low = size;
        if (size > high) high = size;
      }
      unit[j] = 1 / (last ? powerOfTwo(high) : Math.sqrt(low * high));
    }
  }
  const scaled = new Float64Array(value.length);
  for (let j = 0; j < n; j++) {
    for (let p = start[j], end = start[j + 1]; p < end; p++) scaled[p] = (value[p] * unit[j]) / unit[n + index[p]];
  }
  return { rows: m, columns: n, start, index, value: scaled };
}

/** The geometric mean of the costs that are not zero. */
function typicalCost(cost: Float64Array, unit: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    sum += Math.log(Math.abs(cost[j]) * unit[j]);
    count++;
  }
  return Math.exp(sum / count);
}

export function scale({ matrix, cost }: Problem, wanted: boolean): Scaling {
  const unit = new Float64Array(matrix.columns + matrix.rows).fill(1);
  const scaled = wanted && !isWellScaled(matrix.value) ? balance(matrix, unit) : matrix;
  return { matrix: scaled, unit, costUnit: powerOfTwo(typicalCost(cost, unit)) };
}
