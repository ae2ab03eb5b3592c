import { nearestPowerOfTwo } from "../model/power-of-two.js";
import type { Problem } from "../model/problem.js";
import { type Reduced, unreduced } from "../presolve/presolved.js";
import type { Transformation } from "./transformation.js";

/** Numbers down to this size are left alone: the absolute tolerances are still far below them. */
const TINY = 2 ** -6;
/** A continuous coefficient grows to at most this, since it magnifies the rounding error of its column's value. */
const LARGEST_CONTINUOUS = 2 ** 10;
/** Any other coefficient grows to at most this, so that a double still has digits for a fraction beside it. */
const LARGEST_COEFFICIENT = 2 ** 44;
/** Keeps scaled numbers far from overflow. */
const LARGEST_EXPONENT = 200;
/** A row's bound may be a distant origin, so beside a term of known size it counts with only this share. */
const BOUND_SHARE = 2 ** -20;
/** How many rows away from any bound or integer column a column's magnitude is still inferred. */
const MOST_PASSES = 8;

/** The power of two near a magnitude if that is tiny, or else 1. */
function unitFor(magnitude: number): number {
  return magnitude < TINY ? nearestPowerOfTwo(magnitude, LARGEST_EXPONENT) : 1;
}

function finiteMagnitude(bound: number): number {
  return Number.isFinite(bound) ? Math.abs(bound) : 0;
}

/**
 * How large each column's values are likely to be, or 0 if nothing says. An integer column's is 1. A continuous one's is
 * the median of its range and of the values at which it would match the largest known term of each of its rows.
 */
function columnMagnitudes({ matrix, integer, lower, upper, rowLower, rowUpper }: Problem): Float64Array {
  const { columns, start, index, value } = matrix;
  const magnitudes = integer ? Float64Array.from(integer) : new Float64Array(columns);
  const side = rowLower.map((bound, i) => Math.max(finiteMagnitude(bound), finiteMagnitude(rowUpper[i])));
  const largestTerm = new Float64Array(side.length);
  const estimate = (j: number): number => {
    const hints = [finiteMagnitude(upper[j] - lower[j]) || finiteMagnitude(lower[j]) || finiteMagnitude(upper[j])];
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      const term = largestTerm[i] > 0 ? Math.max(largestTerm[i], BOUND_SHARE * side[i]) : side[i];
      hints.push(term / Math.abs(value[p]));
    }
    const sorted = hints.filter((hint) => hint > 0).sort((a, b) => a - b);
    return sorted[(sorted.length - 1) >> 1] ?? 0;
  };
  for (let pass = 0; pass < MOST_PASSES && magnitudes.includes(0); pass++) {
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        largestTerm[index[p]] = Math.max(largestTerm[index[p]], Math.abs(value[p]) * magnitudes[j]);
      }
    }
    for (let j = 0; j < columns; j++) magnitudes[j] ||= estimate(j);
  }
  return magnitudes;
}

/** Brings each row's smallest coefficient up to 1, as far as its largest ones allow. */
function rowUnits({ matrix, integer }: Problem, columnUnit: Float64Array): Float64Array {
  const { rows, columns, start, index, value } = matrix;
  const smallest = new Float64Array(rows).fill(Infinity);
  const least = new Float64Array(rows);
  for (let j = 0; j < columns; j++) {
    const limit = integer?.[j] ? LARGEST_COEFFICIENT : LARGEST_CONTINUOUS;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const size = Math.abs(value[p]) * columnUnit[j];
      smallest[index[p]] = Math.min(smallest[index[p]], size);
      least[index[p]] = Math.max(least[index[p]], size / limit);
    }
  }
  return smallest.map((size, i) => unitFor(Math.max(size, least[i])));
}

/** Brings the smallest cost up to 1, as far as the largest allows. */
function costUnit(cost: Float64Array): number {
  const sizes = cost.map(Math.abs).filter((size) => size > 0);
  const smallest = sizes.reduce((a, b) => Math.min(a, b), Infinity);
  return unitFor(sizes.reduce((least, size) => Math.max(least, size / LARGEST_COEFFICIENT), smallest));
}

/**
 * Restates an integer problem so that absolute tolerances mean something in it. The objective loses its constant and
 * its fixed columns. Costs, rows and continuous columns in tiny units are scaled up by powers of two, which rounds
 * nothing. Nothing is scaled down, so a point violates the original by no more than it does the scaled problem.
 */
export function scaleIntegerProblem(problem: Problem): Reduced {
  const { matrix, lower, upper } = problem;
  const { columns, start, index } = matrix;
  const columnUnit = columnMagnitudes(problem).map(unitFor);
  const rowUnit = rowUnits(problem, columnUnit);
  const value = matrix.value.slice();
  const cost = new Float64Array(columns);
  let { offset } = problem;
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) value[p] *= columnUnit[j] / rowUnit[index[p]];
    if (lower[j] === upper[j]) offset += problem.cost[j] * lower[j];
    else cost[j] = problem.cost[j] * columnUnit[j];
  }
  const unit = costUnit(cost);
  const scaled = {
    ...problem,
    offset: 0,
    cost: cost.map((c) => c / unit),
    lower: lower.map((bound, j) => bound / columnUnit[j]),
    upper: upper.map((bound, j) => bound / columnUnit[j]),
    rowLower: problem.rowLower.map((bound, i) => bound / rowUnit[i]),
    rowUpper: problem.rowUpper.map((bound, i) => bound / rowUnit[i]),
    matrix: { ...matrix, value },
  };
  return {
    ...unreduced(scaled),
    objective: { offset, unit },
    restore: ({ x, y }) => ({
      x: x.map((level, j) => level * columnUnit[j]),
      y: y.map((dual, i) => (dual * unit) / rowUnit[i]),
    }),
  };
}

export const integerScaling: Transformation = (problem) => (problem.integer ? scaleIntegerProblem(problem) : undefined);
